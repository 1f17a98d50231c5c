using Hsi.ML.NeuralMaps;
using Hsi.ML.Samples.Training;

namespace Hsi.ML.Samples.Clustering;

/// <summary>A value of <c>cluster --method</c>.</summary>
internal sealed record MapMethod(string Name, Stage Trainer)
{
    public static IReadOnlyList<MapMethod> All { get; } =
    [
        new("som", fit =>
            fit.ML.Clustering.Trainers.SelfOrganizingMap(fit.Options<SelfOrganizingMapTrainer.Options>())),
        new("gsom", fit => fit.ML.Clustering.Trainers.GrowingSom(fit.Options<GrowingSomTrainer.Options>())),
        new("gas", fit => fit.ML.Clustering.Trainers.NeuralGas(fit.Options<NeuralGasTrainer.Options>())),
    ];

    public override string ToString() => Name;
}
