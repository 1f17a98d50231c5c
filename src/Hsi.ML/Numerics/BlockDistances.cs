using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>
/// Squared distances from a block of rows to fixed points, as one matrix product: |x|² − 2 x·w + |w|². Both sides
/// are first moved to the points' mean, which keeps that difference of large terms accurate.
/// </summary>
internal sealed class BlockDistances
{
    private readonly float[] _centre;
    private readonly float[] _scales;
    private readonly RowMatrix<float> _directions;
    private readonly float[] _squaredLengths;

    /// <param name="points">The points to measure the distance to.</param>
    /// <param name="scales">A factor for each feature's difference; empty for the Euclidean distance.</param>
    public BlockDistances(RowMatrix<float> points, ReadOnlySpan<float> scales = default)
    {
        _centre = Array.ConvertAll(Moments.Mean(points), value => (float)value);
        _scales = scales.IsEmpty ? [.. Enumerable.Repeat(1f, points.Columns)] : scales.ToArray();
        _squaredLengths = new float[points.Rows];
        var scaled = new RowMatrix<float>(points.Rows, points.Columns);
        for (int point = 0; point < points.Rows; point++)
        {
            _squaredLengths[point] = Place(points[point], scaled[point]);
            TensorPrimitives.Multiply(scaled[point], -2, scaled[point]);
        }

        _directions = scaled.Transpose();
    }

    public int PointCount => _squaredLengths.Length;

    /// <summary>Makes a function, for one thread, that gives each input row's distance to every point.</summary>
    public BlockFunction CreateFunction(int maximumRows)
    {
        var scratch = new RowMatrix<float>(maximumRows, _centre.Length);
        float[] lengths = new float[maximumRows];
        return (input, distances) =>
        {
            RowMatrix<float> placed = scratch.Take(input.Rows);
            for (int row = 0; row < input.Rows; row++)
                lengths[row] = Place(input[row], placed[row]);
            MatrixProduct.Multiply(placed, _directions, distances);
            for (int row = 0; row < input.Rows; row++)
            {
                Span<float> values = distances[row];
                TensorPrimitives.Add(values, _squaredLengths, values);
                TensorPrimitives.Add(values, lengths[row], values);
                TensorPrimitives.Max(values, 0, values);
            }
        };
    }

    /// <summary>Finds the nearest point to every row.</summary>
    public (int[] Points, float[] SquaredDistances) Nearest(FeatureRows rows)
    {
        int[] nearest = new int[rows.Rows];
        float[] distances = new float[rows.Rows];
        Blocks.Visit(CreateFunction, rows, PointCount, (row, values) =>
        {
            nearest[row] = Vectors.IndexOfMin(values);
            distances[row] = values[nearest[row]];
        });
        return (nearest, distances);
    }

    private float Place(ReadOnlySpan<float> row, Span<float> placed)
    {
        TensorPrimitives.Subtract(row, _centre, placed);
        TensorPrimitives.Multiply(placed, _scales, placed);
        return TensorPrimitives.SumOfSquares(placed);
    }
}
