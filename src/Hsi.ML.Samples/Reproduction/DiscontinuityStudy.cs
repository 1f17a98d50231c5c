using Hsi.ML.Evaluation;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>
/// Whether GRLVQI wastes relevance on the jumps that deleted bands leave in a spectrum. The paper fears so (section
/// I-D), and then argues that it does not, since all classes have the same jumps (section IV-C).
/// </summary>
internal static class DiscontinuityStudy
{
    // The last is the control: it shows that the measure does rise when the jumps tell the classes apart.
    private static readonly GappedSpectra[] Conditions =
    [
        new("no gaps", DeletedBands: 0, StepPerClass: 0),
        new("gaps", DeletedBands: 15, StepPerClass: 0),
        new("jumps by class", DeletedBands: 15, StepPerClass: 0.05),
    ];

    public static void Run(Bench bench)
    {
        ResultTable table = bench.Table(
            "Discontinuities, on simulated spectra",
            "Input",
            "Six classes differ by one narrow absorption. Gaps deletes 15 bands at each of the paper's two places.",
            "At seams is the relevance of the coefficients that span those places, and At start what they begin with.",
            "GRLVQI has the paper's settings, and is trained on half.");
        foreach (WaveletInput input in new[] { WaveletInput.Dwt, WaveletInput.Odd, WaveletInput.Magnitude })
        {
            foreach (GappedSpectra condition in Conditions)
                Measure(bench, table, input, condition);
        }
    }

    private static void Measure(Bench bench, ResultTable table, WaveletInput input, GappedSpectra condition)
    {
        DataSplit split = bench.Split(condition.Draw(bench.ML, bench.Seed), trainShare: 0.5);
        Trial<LvqModel> trial = WaveletStudy.Test(bench, input, split, GrlvqiTrainer.Options.Paper());
        IReadOnlyList<WaveletCoefficient> coefficients = input.Fit(bench.ML, split.TrainSet).Model.Coefficients;
        float[] atSeams = [.. trial.Model.Relevances.Where((_, slot) => SpansASeam(coefficients[slot]))];

        string row = $"{input.Name}, {condition.Name}";
        table.Add(row, "Average", trial.Accuracy.AverageAccuracy, ValueKind.Percent);
        table.Add(row, "Features", WaveletStudy.FeaturesUsed(trial.Model), ValueKind.Count);
        table.Add(row, "At seams", atSeams.Sum(), ValueKind.Percent);
        table.Add(row, "At start", (double)atSeams.Length / coefficients.Count, ValueKind.Percent);
    }

    private static bool SpansASeam(WaveletCoefficient coefficient) =>
        GappedSpectra.Seams.Any(seam => coefficient.FirstBand < seam && seam <= coefficient.LastBand);
}
