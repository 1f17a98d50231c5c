using Hsi.ML.Trainers;
using Hsi.ML.Transforms;

namespace Hsi.ML.Samples.Training;

/// <summary>The methods that the program offers, each with its recommended preprocessing.</summary>
internal static class Methods
{
    private static readonly Stage ScaleByNoise =
        fit => fit.ML.Transforms.ScaleByNoise(fit.Options<NoiseScalingEstimator.Options>());

    private static readonly Stage UnitLength = fit => fit.ML.Transforms.NormalizeUnitLength("Features");

    // The subspace paper's own settings diverge without noise scaling, so even --paper keeps it.
    private static readonly Stage[] ForSubspaces = [ScaleByNoise, UnitLength];
    private static readonly Stage[] ForPrototypes = [UnlessPaper(ScaleByNoise), UnitLength];
    private static readonly Stage[] ForProjection = [UnlessPaper(ScaleByNoise), UnlessPaper(UnitLength)];

    public static IReadOnlyList<Method> All { get; } =
    [
        new("alsm", ForSubspaces, fit => fit.Trainers.Alsm(fit.Options(AlsmTrainer.Options.Paper))),
        new("clafic", ForSubspaces, Clafic),
        new("grlvqi", ForPrototypes, fit => fit.Trainers.Grlvqi(fit.Options(GrlvqiTrainer.Options.Paper))),
        new("grlvq", ForPrototypes, fit => fit.Trainers.Grlvq(fit.Options(GrlvqTrainer.Options.Paper))),
        new("glvq", ForPrototypes, fit => fit.Trainers.Glvq(fit.Options(GlvqTrainer.Options.Paper))),
        new("mixture", ForProjection, Mixture, Featurizer.Nwfe),
        new("gaussian", ForProjection, Gaussian, Featurizer.Nwfe),
        new("som", ForProjection, SomHybrid, Featurizer.Nwfe),
        new("med", [UnitLength], fit => fit.Trainers.MinimumDistance(fit.Options<MinimumDistanceTrainer.Options>())),
        new("sam", [], fit => fit.Trainers.SpectralAngle(fit.Options<SpectralAngleTrainer.Options>())),
    ];

    public static Method Named(string name) => All.Single(method => method.Name == name);

    private static Stage UnlessPaper(Stage stage) => fit => fit.AsInPaper ? null : stage(fit);

    private static ClaficTrainer Clafic(FitSettings fit) =>
        fit.Trainers.Clafic(fit.Options(() => new ClaficTrainer.Options { Dimension = 7 }));

    private static SomHybridTrainer SomHybrid(FitSettings fit) =>
        fit.Trainers.SomHybrid(fit.Options(SomHybridTrainer.Options.Paper));

    private static GaussianMixtureTrainer Mixture(FitSettings fit) =>
        fit.Trainers.GaussianMixture(fit.Options(GaussianMixtureTrainer.Options.Paper));

    private static GaussianMaximumLikelihoodTrainer Gaussian(FitSettings fit) =>
        fit.Trainers.GaussianMaximumLikelihood(fit.Options(GaussianMaximumLikelihoodTrainer.Options.Paper));
}
