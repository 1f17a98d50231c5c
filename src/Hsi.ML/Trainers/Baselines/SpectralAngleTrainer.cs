using Hsi.ML.Learning;

namespace Hsi.ML.Trainers;

/// <summary>
/// The spectral angle mapper: assigns each spectrum to the class whose mean it makes the least angle with.
/// </summary>
public sealed class SpectralAngleTrainer : SpectralTrainer<ClassMeansModel>
{
    internal SpectralAngleTrainer(object catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override ClassMeansModel Learn(TrainingSet rows, FitContext context) =>
        ClassMeansModel.Learn(rows, MeanComparison.Angle);

    /// <summary>The settings of <see cref="SpectralAngleTrainer"/>.</summary>
    public sealed class Options : TrainerOptions;
}
