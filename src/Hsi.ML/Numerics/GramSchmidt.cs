using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>Finds orthonormal axes for the span of some rows.</summary>
internal static class GramSchmidt
{
    // What is left of a row below this share of its length is less than the rounding of single precision.
    private const double Dependent = 1e-8;
    private const int BlockRows = 24;

    /// <summary>
    /// Overwrites the rows with their axes, in order, and returns those. A row that adds no direction gives no axis,
    /// but there is always one.
    /// </summary>
    public static RowMatrix<double> Orthonormalize(RowMatrix<double> rows, CancellationToken token)
    {
        int count = 0;
        for (int first = 0; first < rows.Rows; first += BlockRows)
        {
            token.ThrowIfCancellationRequested();
            RowMatrix<double> block = rows.Slice(first, Math.Min(BlockRows, rows.Rows - first));
            for (int row = 0; row < block.Rows; row++)
                Vectors.Normalize(block[row]);

            // Each part is removed twice, because spectra lie almost wholly inside the span of the earlier ones.
            int earlier = count;
            RemoveSpan(rows.Take(earlier), block);
            RemoveSpan(rows.Take(earlier), block);
            for (int row = 0; row < block.Rows; row++)
            {
                RemoveSpan(rows.Slice(earlier, count - earlier), block[row]);
                RemoveSpan(rows.Slice(earlier, count - earlier), block[row]);
                if (Vectors.Normalize(block[row]) > Dependent)
                    block[row].CopyTo(rows[count++]);
            }
        }

        if (count == 0)
            rows[0, 0] = 1;
        return rows.Take(Math.Max(1, count));
    }

    private static void RemoveSpan(RowMatrix<double> axes, RowMatrix<double> block)
    {
        if (axes.Rows == 0)
            return;
        RowMatrix<double> overlaps = MatrixProduct.Multiply(axes, block.Transpose());
        TensorPrimitives.Negate(overlaps.Storage, overlaps.Storage);
        MatrixProduct.AddTransposed(overlaps, axes, block);
    }

    private static void RemoveSpan(RowMatrix<double> axes, Span<double> row)
    {
        for (int axis = 0; axis < axes.Rows; axis++)
            TensorPrimitives.MultiplyAdd(axes[axis], -TensorPrimitives.Dot<double>(row, axes[axis]), row, row);
    }
}
