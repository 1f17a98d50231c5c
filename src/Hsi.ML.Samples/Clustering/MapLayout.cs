using Hsi.ML.NeuralMaps;
using MathNet.Numerics.LinearAlgebra;
using SkiaSharp;

namespace Hsi.ML.Samples.Clustering;

/// <summary>Where a map's units are drawn, and which colour stands for each.</summary>
/// <param name="Cells">Each unit's square, within the unit square.</param>
/// <param name="Colours">The first three coordinates as RGB (Villmann et al., 2003, section 4.1.2).</param>
/// <param name="Heights">The U-matrix: each unit's mean distance to its neighbours.</param>
internal sealed record MapLayout(SKRect[] Cells, SKColor[] Colours, IReadOnlyList<double> Heights)
{
    public static MapLayout Of(NeuralMapModel map) => map is SomModel som ? OfLattice(som) : OfGas(map);

    // Beyond two dimensions the layers are tiled, and a chain is wrapped into rows.
    private static MapLayout OfLattice(SomModel map)
    {
        IReadOnlyList<int> shape = map.Shape;
        (int height, int width) = shape.Count == 1 ? (1, (int)Math.Ceiling(Math.Sqrt(shape[0]))) : (shape[0], shape[1]);
        int layers = shape.Count == 1 ? width : map.UnitCount / (height * width);
        int across = shape.Count == 1 ? 1 : (int)Math.Ceiling(Math.Sqrt((double)layers * height / width));
        int down = (layers - 1) / across + 1;
        float side = 1f / (Math.Max(Math.Min(across, layers) * (width + 1), down * (height + 1)) - 1);
        SKRect Cell(int unit)
        {
            (int layer, int row, int column) = shape.Count == 1
                ? (unit / width, 0, unit % width)
                : (unit % layers, unit / layers / width, unit / layers % width);
            return SKRect.Create(
                side * (layer % across * (width + 1) + column),
                side * (layer / across * (height + 1) + row),
                side,
                side);
        }

        // A short axis gets less of its colour's range, or its few steps would drown out the long axis.
        double Fraction(int step, int axis) =>
            0.5 + (step / Math.Max(1, shape[axis] - 1.0) - 0.5) * Math.Sqrt((double)shape[axis] / shape.Max());

        int[] units = [.. Enumerable.Range(0, map.UnitCount)];
        return new MapLayout(
            [.. units.Select(Cell)],
            [.. units.Select(unit => Rgb([.. map.GetPosition(unit).Select(Fraction)]))],
            map.GetUMatrix());
    }

    // A gas has no lattice, so its units' principal components stand in for one.
    private static MapLayout OfGas(NeuralMapModel map)
    {
        Matrix<double> weights = Matrix<double>.Build.DenseOfRows(
            Enumerable.Range(0, map.UnitCount).Select(unit => map.GetWeights(unit).Select(value => (double)value)));
        Vector<double> mean = weights.ColumnSums() / map.UnitCount;
        Matrix<double> scores = weights.MapIndexed((_, feature, value) => value - mean[feature]).Svd().U;
        Vector<double>[] axes = [.. scores.EnumerateColumns().Take(3).Select(ToRanks)];
        ILookup<int, double> lengths = map.Edges
            .SelectMany(
                edge => new[] { edge.First, edge.Second },
                (edge, unit) => (unit, (weights.Row(edge.First) - weights.Row(edge.Second)).L2Norm()))
            .ToLookup(pair => pair.unit, pair => pair.Item2);

        const float Side = 0.025f;
        int[] units = [.. Enumerable.Range(0, map.UnitCount)];
        return new MapLayout(
            [.. units.Select(unit =>
                SKRect.Create((1 - Side) * (float)axes[0][unit], (1 - Side) * (float)axes[1][unit], Side, Side))],
            [.. units.Select(unit => Rgb([.. axes.Select(axis => axis[unit])]))],
            [.. units.Select(unit => lengths[unit].DefaultIfEmpty().Average())]);
    }

    // Ranks keep a few outlying units from squeezing the rest into a corner.
    private static Vector<double> ToRanks(Vector<double> values) =>
        values.Map(value => values.Count(other => other < value) / (values.Count - 1.0), Zeros.Include);

    private static SKColor Rgb(double[] fractions)
    {
        byte Channel(int axis) => (byte)(axis < fractions.Length ? Math.Round(255 * fractions[axis]) : 110);
        return new SKColor(Channel(0), Channel(1), Channel(2));
    }
}
