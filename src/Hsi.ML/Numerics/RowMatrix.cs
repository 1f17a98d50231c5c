using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Hsi.ML.Numerics;

/// <summary>
/// A row-major matrix, or a run of its rows. Every row starts on a cache line and is padded with zeros to a whole
/// number of register pairs, so kernels need no tail loops and no packing step.
/// </summary>
internal readonly struct RowMatrix<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int CacheLineBytes = 64;
    private const int PanelBytes = 2 * CacheLineBytes;

    private readonly T[] _values;
    private readonly int _offset;

    public unsafe RowMatrix(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        int panel = PanelBytes / sizeof(T);

        // An odd number of panels per row keeps a column from falling into a few cache sets.
        long stride = (((columns + panel - 1L) / panel) | 1) * panel;
        long length = rows * stride + panel;
        if (length > Array.MaxLength)
            throw new InsufficientMemoryException($"A matrix of {rows} × {columns} values is too large to hold.");

        (Rows, Columns, Stride) = (rows, columns, (int)stride);
        _values = GC.AllocateArray<T>((int)length, pinned: true);
        _offset = (int)(-(nint)Unsafe.AsPointer(ref _values[0]) & (CacheLineBytes - 1)) / sizeof(T);
    }

    private RowMatrix(T[] values, int offset, int rows, int columns, int stride) =>
        (_values, _offset, Rows, Columns, Stride) = (values, offset, rows, columns, stride);

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    /// <summary>All rows with their padding.</summary>
    public Span<T> Storage => _values.AsSpan(_offset, Rows * Stride);

    public ArraySegment<T> Segment => new(_values, _offset, Rows * Stride);

    public Span<T> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
            return _values.AsSpan(_offset + row * Stride, Columns);
        }
    }

    public ref T this[int row, int column] => ref this[row][column];

    public static RowMatrix<T> FromRows(IReadOnlyList<T[]> rows, int columns)
    {
        var matrix = new RowMatrix<T>(rows.Count, columns);
        for (int row = 0; row < rows.Count; row++)
            rows[row].CopyTo(matrix[row]);
        return matrix;
    }

    /// <summary>A view of consecutive rows that shares this matrix's memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RowMatrix<T> Slice(int firstRow, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)(uint)firstRow + (uint)count, (ulong)Rows, nameof(count));
        return new RowMatrix<T>(_values, _offset + firstRow * Stride, count, Columns, Stride);
    }

    public RowMatrix<T> Take(int count) => Slice(0, count);

    public RowMatrix<T> Gather(ReadOnlySpan<int> rows)
    {
        var gathered = new RowMatrix<T>(rows.Length, Columns);
        for (int i = 0; i < rows.Length; i++)
            this[rows[i]].CopyTo(gathered[i]);
        return gathered;
    }

    public RowMatrix<T> Clone() => Convert<T>();

    public RowMatrix<TOther> Convert<TOther>()
        where TOther : unmanaged, IFloatingPointIeee754<TOther>
    {
        var converted = new RowMatrix<TOther>(Rows, Columns);
        for (int row = 0; row < Rows; row++)
            TensorPrimitives.ConvertTruncating<T, TOther>(this[row], converted[row]);
        return converted;
    }

    /// <summary>Sets this matrix to a · left + b · right. It may be <paramref name="left"/> itself.</summary>
    public void SetToBlend(T a, RowMatrix<T> left, T b, RowMatrix<T> right)
    {
        TensorPrimitives.Multiply(left.Storage, a, Storage);
        TensorPrimitives.MultiplyAdd(right.Storage, b, Storage, Storage);
    }

    public RowMatrix<T> Transpose()
    {
        var transposed = new RowMatrix<T>(Columns, Rows);
        for (int row = 0; row < Rows; row++)
        {
            Span<T> values = this[row];
            for (int column = 0; column < values.Length; column++)
                transposed[column, row] = values[column];
        }

        return transposed;
    }

    /// <summary>A read-only copy, for showing a model's parameters to users.</summary>
    public IReadOnlyList<IReadOnlyList<T>> ToLists()
    {
        var rows = new IReadOnlyList<T>[Rows];
        for (int row = 0; row < Rows; row++)
            rows[row] = [.. this[row]];
        return [.. rows];
    }
}
