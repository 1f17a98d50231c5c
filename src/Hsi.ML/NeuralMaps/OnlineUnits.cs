using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

/// <summary>
/// Units that move after every row, with the distances to a block of rows found by one matrix product.
/// </summary>
/// <remarks>
/// Nothing is approximated. When a unit moves to w′ = w + a(x − w), its distance to any other row y of the block
/// becomes (1 − a)|y − w|² + a|y − x|² − a(1 − a)|x − w|², which costs far less than measuring it again.
/// </remarks>
internal sealed class OnlineUnits(RowMatrix<float> units)
{
    private const int BlockRows = 32;

    private readonly RowMatrix<float> _block = new(BlockRows, units.Columns), _columns = new(units.Columns, BlockRows);
    private readonly RowMatrix<float> _toUnits = new(units.Rows, BlockRows), _toRows = new(BlockRows, BlockRows);
    private readonly float[] _lengths = new float[BlockRows], _distances = new float[units.Rows];
    private int _current;

    /// <summary>Presents the rows in the given order, with each one's squared distance to every unit.</summary>
    public void Present(RowMatrix<float> rows, ReadOnlySpan<int> order, Action<Span<float>> learn)
    {
        for (int first = 0; first < order.Length; first += BlockRows)
        {
            int count = Math.Min(BlockRows, order.Length - first);
            Measure(rows, order.Slice(first, count));
            for (_current = 0; _current < count; _current++)
            {
                Span<float> column = _toUnits.Storage[_current..];
                for (int unit = 0, stride = _toUnits.Stride; unit < _distances.Length; unit++)
                    _distances[unit] = float.MaxNative(column[unit * stride], 0);
                learn(_distances);
            }
        }
    }

    /// <summary>Moves a unit the given share of the way to the row that is being presented.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int unit, float share)
    {
        Span<float> distances = _toUnits[unit];
        var correction = new Vector<float>(share * (1 - share) * distances[_current]);
        Approach(Lanes(units, unit), Lanes(_block, _current), share, Vector<float>.Zero);
        Approach(Lanes(_toUnits, unit), Lanes(_toRows, _current), share, correction);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Approach(
        Span<Vector<float>> values, Span<Vector<float>> target, float share, Vector<float> less)
    {
        var step = new Vector<float>(share);
        for (int i = 0; i < values.Length; i++)
            values[i] = Vector.MultiplyAddEstimate(target[i] - values[i], step, values[i] - less);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Lanes(RowMatrix<float> matrix, int row) => MemoryMarshal
        .Cast<float, Vector<float>>(matrix.Slice(row, 1).Storage)[..((matrix.Columns - 1) / Vector<float>.Count + 1)];

    private void Measure(RowMatrix<float> rows, ReadOnlySpan<int> order)
    {
        for (int i = 0; i < order.Length; i++)
        {
            Span<float> row = rows[order[i]];
            row.CopyTo(_block[i]);
            _lengths[i] = TensorPrimitives.SumOfSquares(row);
            for (int feature = 0; feature < row.Length; feature++)
                _columns[feature, i] = -2 * row[feature];
        }

        Distances(units, _toUnits);
        Distances(_block, _toRows);
    }

    private void Distances(RowMatrix<float> points, RowMatrix<float> distances)
    {
        MatrixProduct.Multiply(points, _columns, distances);
        for (int point = 0; point < points.Rows; point++)
        {
            TensorPrimitives.Add(distances[point], _lengths, distances[point]);
            TensorPrimitives.Add(distances[point], TensorPrimitives.SumOfSquares(points[point]), distances[point]);
        }
    }
}
