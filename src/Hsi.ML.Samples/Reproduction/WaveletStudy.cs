using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Scenes;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>GRLVQI on bands, the DWT and the four parts of the DTCWT (the paper's tables I and II).</summary>
internal static class WaveletStudy
{
    private const double TrainShare = 2.0 / 3;
    private const float LeastRelevance = 0.001f;

    // Where both tables give the imaginary part, this is table II's figure.
    private static readonly (WaveletInput? Input, string Published)[] Cases =
    [
        (null, "97.0% (81)"),
        (WaveletInput.Dwt, "98.2% (24)"),
        (WaveletInput.Odd, "98.0% (15)"),
        (WaveletInput.Even, "95.13% (15)"),
        (WaveletInput.Magnitude, "83.50% (95)"),
        (WaveletInput.Phase, "69.97% (75)"),
    ];

    public static void Run(Bench bench)
    {
        ResultTable table = bench.Table(
            "GRLVQI on four levels of wavelets",
            "Input",
            "Average accuracy and features used, trained on two thirds. The defaults scale by noise first.",
            "Published is on 23 classes of Lunar Crater, another scene; that for bands is from the 2008 paper.");
        DataSplit raw = bench.Split(TrainShare);
        DataSplit plain = bench.Normalize(raw, scaleByNoise: false), scaled = bench.Normalize(raw, scaleByNoise: true);
        foreach ((WaveletInput? input, string published) in Cases)
        {
            string row = input?.Name ?? "Bands";
            Trial<LvqModel> paper = Test(bench, input, plain, GrlvqiTrainer.Options.Paper());
            Trial<LvqModel> defaults = Test(bench, input, scaled, new GrlvqiTrainer.Options());
            table.Add(row, "Paper's settings", paper.Accuracy.AverageAccuracy, ValueKind.Percent);
            table.Add(row, "Features", FeaturesUsed(paper.Model), ValueKind.Count);
            table.Add(row, "Defaults", defaults.Accuracy.AverageAccuracy, ValueKind.Percent);
            table.Add(row, "Defaults' features", FeaturesUsed(defaults.Model), ValueKind.Count);
            table.AddText(row, "Published", published);
            if (input == WaveletInput.Odd)
            {
                bench.Figure("wavelets-relevances.png", () => DrawRelevances(bench, raw.TrainSet, paper.Model));
                bench.Map("wavelets-map.png", () => Classify(bench, raw.TrainSet, paper.Transformer));
            }
        }

        DiscontinuityStudy.Run(bench);
    }

    /// <summary>Tests GRLVQI on a transform of the spectra, or with no input on the spectra themselves.</summary>
    public static Trial<LvqModel> Test(Bench bench, WaveletInput? input, DataSplit split, GrlvqiTrainer.Options options)
    {
        if (input?.Fit(bench.ML, split.TrainSet).Transformer is { } wavelets)
            split = new DataSplit(wavelets.Transform(split.TrainSet), wavelets.Transform(split.TestSet));
        return bench.Test($"GRLVQI on {input?.Name ?? "bands"}", split, bench.Trainers.Grlvqi, options);
    }

    /// <summary>Counts features as the paper does.</summary>
    public static int FeaturesUsed(LvqModel model) => model.Relevances.Count(relevance => relevance >= LeastRelevance);

    private static byte[] DrawRelevances(Bench bench, IDataView rows, LvqModel model)
    {
        WaveletModel wavelets = WaveletInput.Odd.Fit(bench.ML, rows).Model;
        IDataView named = bench.ML.Transforms.Conversion.MapKeyToValue("Label").Fit(rows).Transform(rows);
        return Charts.Spectra(
            ClassSpectra.Of(bench.ML, named, bench.Truth.Legend), wavelets.SpreadOverBands(model.Relevances));
    }

    private static ClassMap Classify(Bench bench, IDataView rows, ITransformer classifier)
    {
        var unitLength = bench.ML.Transforms.NormalizeUnitLength(new UnitLengthEstimator.Options()).Fit(rows);
        ITransformer wavelets = WaveletInput.Odd.Fit(bench.ML, unitLength.Transform(rows)).Transformer;
        return bench.Classify(new TransformerChain<ITransformer>(unitLength, wavelets, classifier));
    }
}
