using Hsi.ML.Trainers;
using Hsi.ML.Transforms;

namespace Hsi.ML.Samples.Training;

/// <summary>The methods that the program offers, each with its recommended preprocessing.</summary>
internal static class Methods
{
    public static IReadOnlyList<Method> All { get; } =
    [
        new("alsm", [ScaleByNoise, UnitLength], fit => fit.Trainers.Alsm(fit.Options(AlsmTrainer.Options.Paper))),
        new("clafic", [ScaleByNoise, UnitLength], fit => fit.Trainers.Clafic(fit.Options(PaperClafic))),
        new("grlvqi", [ScaleByNoiseUnlessPaper, UnitLength], fit => fit.Trainers.Grlvqi(fit.Options(GrlvqiTrainer.Options.Paper))),
        new("grlvq", [ScaleByNoiseUnlessPaper, UnitLength], fit => fit.Trainers.Grlvq(fit.Options(GrlvqTrainer.Options.Paper))),
        new("glvq", [ScaleByNoiseUnlessPaper, UnitLength], fit => fit.Trainers.Glvq(fit.Options(GlvqTrainer.Options.Paper))),
        new("med", [UnitLength], fit => fit.Trainers.MinimumDistance(fit.Options<MinimumDistanceTrainer.Options>())),
        new("sam", [], fit => fit.Trainers.SpectralAngle(fit.Options<SpectralAngleTrainer.Options>())),
    ];

    public static Method Named(string name) => All.Single(method => method.Name == name);

    private static NoiseScalingEstimator ScaleByNoise(FitSettings fit) =>
        fit.ML.Transforms.ScaleByNoise(fit.Options<NoiseScalingEstimator.Options>());

    private static NoiseScalingEstimator? ScaleByNoiseUnlessPaper(FitSettings fit) => fit.AsInPaper ? null : ScaleByNoise(fit);

    private static UnitLengthEstimator UnitLength(FitSettings fit) => fit.ML.Transforms.NormalizeUnitLength("Features");

    private static ClaficTrainer.Options PaperClafic() => new() { Dimension = 7 };
}
