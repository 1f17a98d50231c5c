using Hsi.ML.Evaluation;
using Hsi.ML.Trainers;
using MathNet.Numerics.Distributions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>Whether BIC finds subclasses of known number, which no real scene can tell.</summary>
internal static class SimulatedSubclasses
{
    private const int Classes = 4;
    private const int Features = 10;
    private const int TestRowsPerSubclass = 200;

    private static readonly int[] TrainRowsPerSubclass = [5, 10, 30, 100];

    public static void Run(Bench bench)
    {
        ResultTable table = bench.Table(
            "SIMULATED: subclasses of known number",
            "Rows a subclass",
            $"Classes of 1 to {Classes} Gaussians in {Features} features, with random means and unequal variances.",
            "The subclasses found with the paper's settings, and overall accuracy on new simulated rows.");
        var random = new Random(bench.Seed);
        Subclass[] subclasses = [.. Enumerable.Range(1, Classes)
            .SelectMany(label => Enumerable.Range(0, label).Select(_ => DrawSubclass(label, random)))];
        IDataView test = DrawRows(bench, subclasses, TestRowsPerSubclass);
        foreach (int count in TrainRowsPerSubclass)
        {
            var split = new DataSplit(DrawRows(bench, subclasses, count), test);
            Trial<GaussianMixtureModel> quadratic = bench.Test(
                $"Quadratic, {count} simulated rows a subclass",
                split,
                bench.Trainers.GaussianMaximumLikelihood,
                GaussianMaximumLikelihoodTrainer.Options.Paper());
            Trial<GaussianMixtureModel> mixture = bench.Test(
                $"Mixture, {count} simulated rows a subclass",
                split,
                bench.Trainers.GaussianMixture,
                GaussianMixtureTrainer.Options.Paper());
            foreach ((int index, ClassMixture found) in mixture.Model.Classes.Index())
                table.Add($"{count}", $"Found of {index + 1}", found.Components.Count, ValueKind.Count);
            table.Add($"{count}", "Quadratic", quadratic.Accuracy.OverallAccuracy, ValueKind.Percent);
            table.Add($"{count}", "Mixture", mixture.Accuracy.OverallAccuracy, ValueKind.Percent);
        }
    }

    private static Subclass DrawSubclass(int label, Random random) => new(
        label,
        [.. Enumerable.Range(0, Features)
            .Select(_ => new Normal(Normal.Sample(random, 0, 1.5), 0.5 + random.NextDouble(), random))]);

    private static IDataView DrawRows(Bench bench, Subclass[] subclasses, int count)
    {
        Row[] rows =
            [.. subclasses.SelectMany(subclass => Enumerable.Range(0, count).Select(_ => subclass.DrawRow()))];
        IDataView view = bench.ML.Data.LoadFromEnumerable(rows);
        return bench.ML.Transforms.Conversion.MapValueToKey("Label").Fit(view).Transform(view);
    }

    private sealed record Subclass(int Label, Normal[] Distributions)
    {
        public Row DrawRow() =>
            new() { Label = Label, Features = [.. Distributions.Select(feature => (float)feature.Sample())] };
    }

    private sealed class Row
    {
        public int Label { get; init; }

        [VectorType(SimulatedSubclasses.Features)]
        public float[] Features { get; init; } = [];
    }
}
