using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Hsi.ML.Numerics;

/// <summary>The eigenvalues of a symmetric matrix, algebraically largest first, and its eigenvectors as rows.</summary>
internal sealed record SymmetricEigen(double[] Values, RowMatrix<double> Vectors)
{
    // Beyond this size Math.NET's solver leaves the cache.
    private const int LargestForMathNet = 256;

    public static SymmetricEigen Of(RowMatrix<double> matrix)
    {
        int size = matrix.Rows;
        if (size > LargestForMathNet)
            return TridiagonalEigen.Of(matrix);

        double[] values = new double[size];
        var vectors = new RowMatrix<double>(size, size);
        Decompose(matrix, values, vectors);
        return new SymmetricEigen(values, vectors);
    }

    /// <summary>Decomposes the leading square of <paramref name="matrix"/>, keeping as many pairs as fit.</summary>
    public static void Decompose(RowMatrix<double> matrix, Span<double> values, RowMatrix<double> vectors)
    {
        int size = matrix.Rows;
        var dense = new DenseMatrix(size, size);
        for (int row = 0; row < size; row++)
            matrix[row][..size].CopyTo(dense.Values.AsSpan(row * size));

        var decomposition = dense.Evd(Symmetricity.Symmetric);
        double[] columns = decomposition.EigenVectors.AsColumnMajorArray();
        for (int rank = 0; rank < vectors.Rows; rank++)
        {
            int ascending = size - 1 - rank;
            values[rank] = decomposition.EigenValues[ascending].Real;
            columns.AsSpan(ascending * size, size).CopyTo(vectors[rank]);
        }
    }
}
