using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>Adds weighted outer products x xᵀ to a matrix, gathering them into rank-k updates.</summary>
internal sealed class ScatterAccumulator(int size)
{
    private const int Capacity = 128;

    private readonly RowMatrix<double> _rows = new(Capacity, size), _weighted = new(Capacity, size);
    private RowMatrix<double> _sum;
    private int _count;

    /// <summary>Queues sum += weight · (x − origin)(x − origin)ᵀ. Flush before turning to another sum.</summary>
    public void Add(RowMatrix<double> sum, ReadOnlySpan<float> x, double weight, ReadOnlySpan<double> origin = default)
    {
        _sum = sum;
        Span<double> row = _rows[_count];
        TensorPrimitives.ConvertTruncating(x, row);
        if (!origin.IsEmpty)
            TensorPrimitives.Subtract(row, origin, row);
        TensorPrimitives.Multiply(row, weight, _weighted[_count]);
        if (++_count == Capacity)
            Flush();
    }

    public void Flush()
    {
        if (_count > 0)
            MatrixProduct.AddSymmetric(_weighted.Take(_count), _rows.Take(_count), _sum);
        _count = 0;
    }
}
