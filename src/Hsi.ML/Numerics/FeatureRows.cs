using System.Runtime.CompilerServices;

namespace Hsi.ML.Numerics;

/// <summary>
/// A view of rows that may be very many. They lie unpadded in chunks, and a subset shares them, so training holds
/// them once. Kernels that need padding take a block at a time.
/// </summary>
internal sealed class FeatureRows
{
    private readonly ArraySegment<float>[] _chunks;
    private readonly int _chunkBits;
    private readonly int _stride;
    private readonly int[]? _order;

    /// <summary>Rows in chunks that each hold two to the power <paramref name="chunkBits"/> of them.</summary>
    public FeatureRows(ArraySegment<float>[] chunks, int chunkBits, int stride, int rows, int columns)
    {
        _chunks = chunks;
        _chunkBits = chunkBits;
        _stride = stride;
        Rows = rows;
        Columns = columns;
    }

    private FeatureRows(FeatureRows whole, int[] order)
        : this(whole._chunks, whole._chunkBits, whole._stride, order.Length, whole.Columns) => _order = order;

    public int Rows { get; }

    public int Columns { get; }

    public ReadOnlySpan<float> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
            int stored = _order is null ? row : _order[row];
            int chunk = stored >> _chunkBits;
            return _chunks[chunk].AsSpan((stored - (chunk << _chunkBits)) * _stride, Columns);
        }
    }

    public float this[int row, int column] => this[row][column];

    public static implicit operator FeatureRows(RowMatrix<float> matrix) =>
        new([matrix.Segment], chunkBits: 31, matrix.Stride, matrix.Rows, matrix.Columns);

    /// <summary>A view of some rows, in the order given. The caller must not change the array afterwards.</summary>
    public FeatureRows Subset(int[] rows) =>
        new(this, _order is null ? rows : Array.ConvertAll(rows, row => _order[row]));

    /// <summary>Fills a block with consecutive rows.</summary>
    public void CopyTo(int firstRow, RowMatrix<float> block)
    {
        for (int row = 0; row < block.Rows; row++)
            this[firstRow + row].CopyTo(block[row]);
    }

    public RowMatrix<float> Gather(ReadOnlySpan<int> rows)
    {
        var gathered = new RowMatrix<float>(rows.Length, Columns);
        for (int i = 0; i < rows.Length; i++)
            this[rows[i]].CopyTo(gathered[i]);
        return gathered;
    }

    /// <summary>A copy of all the rows, for when they are known to be few.</summary>
    public RowMatrix<float> ToMatrix()
    {
        var matrix = new RowMatrix<float>(Rows, Columns);
        CopyTo(0, matrix);
        return matrix;
    }
}
