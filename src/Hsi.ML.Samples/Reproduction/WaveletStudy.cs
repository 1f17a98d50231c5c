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
        DataSplit raw = bench.Split(LvqStudy.TrainShare);
        DataSplit plain = bench.Normalize(raw, scaleByNoise: false), scaled = bench.Normalize(raw, scaleByNoise: true);
        Table table = Tables.Create("Input", "Paper's settings", "Defaults", "Defaults, overall", "Published");
        void Add(string name, Func<DataSplit, DataSplit> featurize, string published)
        {
            Trial<LvqModel> Test(DataSplit split, GrlvqiTrainer.Options options) =>
                bench.Test($"GRLVQI on {name}", featurize(split), bench.Trainers.Grlvqi, options);

            Trial<LvqModel> paper = Test(plain, GrlvqiTrainer.Options.Paper()), defaults = Test(scaled, new());
            table.AddTexts(name, Describe(paper), Describe(defaults), defaults.Overall, published);
        }

        Add("Bands", split => split, "97.0% (81)");
        foreach ((DtcwtPart? part, int levels, string published) in Cases)
        {
            IEstimator<ITransformer> transform = part is null
                ? bench.ML.Transforms.FeaturizeDwt(new DwtEstimator.Options { Levels = levels })
                : bench.ML.Transforms.FeaturizeDtcwt(new DtcwtEstimator.Options { Levels = levels, Part = part.Value });
            string name = part is null ? "DWT" : $"DTCWT {part.Value.ToString().ToLowerInvariant()}";
            Add($"{name}, {levels} levels", split => bench.Apply(split, transform), published);
        }

        bench.Print(
            table,
            "GRLVQI's average accuracy (features used), trained on two thirds. The defaults scale by noise first.",
            "Published is on 23 classes of Lunar Crater, another scene; that for bands is from the 2008 paper.");
    }

    private static string Describe(Trial<LvqModel> trial) => $"{trial.Average} ({LvqStudy.FeaturesUsed(trial.Model)})";
}
