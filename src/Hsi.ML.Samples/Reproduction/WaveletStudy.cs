using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Spectre.Console;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>GRLVQI on bands, the DWT and the four parts of the DTCWT (the paper's tables I and II).</summary>
internal static class WaveletStudy
{
    private const int PrototypesPerClass = 5;

    // No part stands for the DWT. Where both tables give the imaginary part, these are table II's figures.
    private static readonly (DtcwtPart? Part, int Levels, string Published)[] Cases =
    [
        (null, 3, "97.3% (17)"),
        (null, 4, "98.2% (24)"),
        (null, 5, "97.0% (27)"),
        (DtcwtPart.Imaginary, 3, "97.9% (18)"),
        (DtcwtPart.Imaginary, 4, "98.0% (15)"),
        (DtcwtPart.Imaginary, 5, "96.9% (30)"),
        (DtcwtPart.Real, 3, "97.35% (55)"),
        (DtcwtPart.Real, 4, "95.13% (15)"),
        (DtcwtPart.Real, 5, "-"),
        (DtcwtPart.Magnitude, 3, "95.99% (51)"),
        (DtcwtPart.Magnitude, 4, "83.50% (95)"),
        (DtcwtPart.Magnitude, 5, "-"),
        (DtcwtPart.Phase, 3, "74.56% (70)"),
        (DtcwtPart.Phase, 4, "69.97% (75)"),
        (DtcwtPart.Phase, 5, "-"),
    ];

    public static void Run(Bench bench)
    {
        Table table = Tables.Create("Input", "Overall", "Average", "Features", "Published");
        void Add(string name, DataSplit split, string published)
        {
            var options = new GrlvqiTrainer.Options { PrototypesPerClass = PrototypesPerClass };
            Trial<LvqModel> trial = bench.Test($"GRLVQI on {name}", split, bench.Trainers.Grlvqi, options);
            string features = $"{LvqStudy.FeaturesUsed(trial.Model)} of {trial.Model.InputSize}";
            table.AddTexts(name, trial.Overall, trial.Average, features, published);
        }

        DataSplit bands = bench.Normalize(bench.Split(LvqStudy.TrainShare), scaleByNoise: false);
        Add("Bands", bands, "97.0% (81)");
        foreach ((DtcwtPart? part, int levels, string published) in Cases)
        {
            IEstimator<ITransformer> transform = part is null
                ? bench.ML.Transforms.FeaturizeDwt(new DwtEstimator.Options { Levels = levels })
                : bench.ML.Transforms.FeaturizeDtcwt(new DtcwtEstimator.Options { Levels = levels, Part = part.Value });
            string name = part is null ? "DWT" : $"DTCWT {part.Value.ToString().ToLowerInvariant()}";
            Add($"{name}, {levels} levels", bench.Apply(bands, transform), published);
        }

        bench.Print(
            table,
            "Trained on two thirds, at unit length. GRLVQI has its defaults, but the paper's five prototypes a class.",
            "Published is average accuracy (features) on 23 classes of Lunar Crater, another scene.");
    }
}
