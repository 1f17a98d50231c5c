using Hsi.ML.NeuralMaps;
using MathNet.Numerics.Distributions;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>Magnification (section 3.2.1 of the neural maps paper) on simulated data, whose density is known.</summary>
internal static class MagnificationStudy
{
    private const int Rows = 20_000, ChainUnits = 40, SheetSide = 8;
    private const double RareShare = 0.005;
    private const double Slope = 3;

    // The centres of three common materials and, last, of a rare one, in deviations of the noise.
    private static readonly (double X, double Y)[] Centres = [(0, 0), (8, 0), (0, 8), (-3.5, -3.5)];

    private static readonly Variant[] Variants =
    [
        new("SOM", Kind.Som, 0, "0.67"),
        new("SOM, conscience", Kind.Conscience, 0, "1"),
        new("SOM, m = 0.5", Kind.Som, 0.5, "1"),
        new("SOM, m = -0.5", Kind.Som, -0.5, "0.33"),
        new("Growing SOM", Kind.Growing, 0, "0.67"),
        new("Growing SOM, m = 0.5", Kind.Growing, 0.5, "1"),
        new("Growing SOM, m = -0.5", Kind.Growing, -0.5, "0.33"),
        new("Gas", Kind.Gas, 0, "0.33"),
        new("Gas, m = 0.5", Kind.Gas, 0.5, "0.5"),
        new("Gas, m = -0.5", Kind.Gas, -0.5, "0.17"),
    ];

    private enum Kind
    {
        Som,
        Conscience,
        Growing,
        Gas,
    }

    public static void Run(Bench bench)
    {
        ResultTable table = bench.Table(
            "Magnification, on simulated data",
            "Map",
            $"Exponent: of the density of {ChainUnits} units against that of data on a line.",
            $"Rare: {SheetSide * SheetSide} units at most, on four materials in two bands, one in 0.5% of rows.",
            "A unit takes the material of most rows that it wins. Found is the share of new rare rows so named.");
        var random = new Random(bench.Seed);
        IDataView line = Load(bench, DrawLine(random));
        Point[] train = DrawMaterials(random), test = DrawMaterials(random);
        foreach (Variant variant in Variants)
        {
            SpectralTransformerBase chain = Fit(bench, variant, line, [ChainUnits]);
            table.Add(variant.Name, "Exponent", Exponent((NeuralMapModel)chain.Model), ValueKind.Number);
            table.AddText(variant.Name, "Theory", variant.Theory);

            SpectralTransformerBase sheet = Fit(bench, variant, Load(bench, train), [SheetSide, SheetSide]);
            HashSet<uint> rareUnits = [.. Winners(bench, sheet, train).Zip(train)
                .GroupBy(pair => pair.First, pair => pair.Second)
                .Where(won => 2 * won.Count(point => point.IsRare) > won.Count())
                .Select(won => won.Key)];
            double found = Winners(bench, sheet, [.. test.Where(point => point.IsRare)])
                .Average(unit => rareUnits.Contains(unit) ? 1 : 0);
            table.Add(variant.Name, "Rare units", rareUnits.Count, ValueKind.Number);
            table.Add(variant.Name, "Rare found", found, ValueKind.Percent);
        }
    }

    private static SpectralTransformerBase Fit(Bench bench, Variant variant, IDataView rows, int[] shape)
    {
        ClusteringCatalog.ClusteringTrainers trainers = bench.ML.Clustering.Trainers;
        int units = shape.Aggregate((product, side) => product * side);
        return bench.Track<SpectralTransformerBase>(variant.Name, progress => variant.Kind switch
        {
            Kind.Growing => trainers.GrowingSom(bench.Configure(
                new GrowingSomTrainer.Options
                {
                    MaximumUnits = units,
                    StepsPerUnit = 400,
                    MagnificationControl = variant.Control,
                    DataDimension = shape.Length,
                },
                progress)).Fit(rows),
            Kind.Gas => trainers.NeuralGas(bench.Configure(
                new NeuralGasTrainer.Options
                {
                    NumberOfUnits = units,
                    StepsPerUnit = 2000,
                    MagnificationControl = variant.Control,
                    DataDimension = shape.Length,
                },
                progress)).Fit(rows),
            _ => trainers.SelfOrganizingMap(bench.Configure(
                new SelfOrganizingMapTrainer.Options
                {
                    Shape = shape,
                    NumberOfPasses = 8,
                    Rule = variant.Kind == Kind.Conscience ? SomRule.Conscience : SomRule.Kohonen,
                    MagnificationControl = variant.Control,
                },
                progress)).Fit(rows),
        });
    }

    // The data's density falls as exp(−Slope · x), so the gaps between units grow as exp(α · Slope · x).
    private static double Exponent(NeuralMapModel map)
    {
        const int Border = 5;
        double[] units = [.. Enumerable.Range(0, map.UnitCount).Select(i => (double)map.GetWeights(i)[0]).Order()];
        double[] inner = units[Border..^Border];
        double[] logGaps =
            [.. Enumerable.Range(Border, inner.Length).Select(i => Math.Log(units[i + 1] - units[i - 1]))];
        return MathNet.Numerics.Fit.Line(inner, logGaps).B / Slope;
    }

    private static Point[] DrawLine(Random random) => [.. Enumerable.Range(0, Rows)
        .Select(_ => -Math.Log(1 - random.NextDouble() * (1 - Math.Exp(-Slope))) / Slope)
        .Select(x => new Point { Features = [(float)x, 0] })];

    private static Point[] DrawMaterials(Random random) => [.. Enumerable.Range(0, Rows).Select(row =>
    {
        bool isRare = row < RareShare * Rows;
        (double x, double y) = isRare ? Centres[^1] : Centres[row % (Centres.Length - 1)];
        return new Point
        {
            Features = [(float)Normal.Sample(random, x, 1), (float)Normal.Sample(random, y, 1)],
            IsRare = isRare,
        };
    })];

    private static IDataView Load(Bench bench, Point[] points) => bench.ML.Data.LoadFromEnumerable(points);

    private static IEnumerable<uint> Winners(Bench bench, SpectralTransformerBase map, Point[] points) =>
        map.Transform(Load(bench, points)).GetColumn<uint>("PredictedLabel");

    private sealed record Variant(string Name, Kind Kind, double Control, string Theory);

    private sealed class Point
    {
        [VectorType(2)]
        public float[] Features { get; init; } = [];

        public bool IsRare { get; init; }
    }
}
