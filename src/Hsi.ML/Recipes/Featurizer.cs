using Hsi.ML.Transforms;

namespace Hsi.ML.Recipes;

/// <summary>A stage between a method's preprocessing and its trainer, and the name that it is chosen by.</summary>
internal sealed record Featurizer(string Name, Stage Stage, bool NeedsLabels = false)
{
    /// <summary>Whitening reads each spectrum's brightness, which scaling to unit length would remove.</summary>
    public static Featurizer Whiten { get; } =
        new("whiten", c => c.Transforms.WhitenWithinClasses(c.Options<WhiteningEstimator.Options>()), NeedsLabels: true)
        {
            Preprocessing = [c => c.Transforms.ScaleByNoise(c.Options<NoiseScalingEstimator.Options>())],
        };

    public static Featurizer Nwfe { get; } =
        new("nwfe", c => c.Transforms.ProjectNwfe(c.Options<NwfeEstimator.Options>()), NeedsLabels: true);

    public static IReadOnlyList<Featurizer> All { get; } =
    [
        new("dtcwt", c => c.Transforms.FeaturizeDtcwt(c.Options(DtcwtEstimator.Options.Paper))),
        new("dwt", c => c.Transforms.FeaturizeDwt(c.Options<DwtEstimator.Options>())),
        Nwfe,
        new("mnf", c => c.Transforms.ProjectMnf(c.Options<MnfEstimator.Options>())),
        Whiten,
        new("none", _ => null),
    ];

    /// <summary>The stages that take the place of the method's own preprocessing, if any do.</summary>
    public IReadOnlyList<Stage>? Preprocessing { get; private init; }
}
