namespace Hsi.ML.Numerics;

/// <summary>The principal axes of rows that are fewer than their columns, found from their dot products.</summary>
internal static class RowSpan
{
    /// <summary>
    /// The leading eigenvalues of rowsᵀ · rows, one for each row. Each eigenvector's length is the square root of its
    /// eigenvalue, so that nothing is divided by one that is zero.
    /// </summary>
    public static (double[] Values, RowMatrix<double> Axes) Of(RowMatrix<double> rows, CancellationToken token)
    {
        RowMatrix<double> columns = rows.Transpose(), products = new(rows.Rows, rows.Rows);
        MatrixProduct.AddSymmetric(columns, columns, products);
        SymmetricEigen eigen = TridiagonalEigen.Of(products, token);
        var axes = new RowMatrix<double>(rows.Rows, rows.Columns);
        for (int first = 0; first < rows.Rows; first += Blocks.Rows)
        {
            token.ThrowIfCancellationRequested();
            int count = Math.Min(Blocks.Rows, rows.Rows - first);
            MatrixProduct.Multiply(eigen.Vectors.Slice(first, count), rows, axes.Slice(first, count));
        }

        return (eigen.Values, axes);
    }
}
