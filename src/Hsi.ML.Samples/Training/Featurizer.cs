using Hsi.ML.Transforms;

namespace Hsi.ML.Samples.Training;

/// <summary>A value of <c>--features</c>: a stage between a method's preprocessing and its trainer.</summary>
internal sealed record Featurizer(string Name, Stage Stage)
{
    public static Featurizer Nwfe { get; } =
        new("nwfe", fit => fit.ML.Transforms.ProjectNwfe(fit.Options<NwfeEstimator.Options>()));

    public static IReadOnlyList<Featurizer> All { get; } =
    [
        new("dtcwt", fit => fit.ML.Transforms.FeaturizeDtcwt("Features")),
        new("dwt", fit => fit.ML.Transforms.FeaturizeDwt("Features")),
        Nwfe,
        new("mnf", fit => fit.ML.Transforms.ProjectMnf(fit.Options<MnfEstimator.Options>())),
        new("none", _ => null),
    ];

    public override string ToString() => Name;
}
