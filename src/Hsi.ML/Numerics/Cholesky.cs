using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>
/// Whitening by the inverse of a Cholesky factor. EM needs thousands of these, so it allocates nothing.
/// </summary>
internal static class Cholesky
{
    /// <summary>Writes the lower-triangular W with W Σ Wᵀ = I.</summary>
    /// <returns>log det Σ, or NaN if Σ is not positive definite.</returns>
    public static double Whiten(RowMatrix<double> covariance, RowMatrix<double> whitener)
    {
        int size = covariance.Rows;
        Span<double> factorRow = size <= 512 ? stackalloc double[size] : new double[size];
        double logDeterminant = 0;
        for (int i = 0; i < size; i++)
        {
            // Row i of the factor L solves L l = σ, and the rows of W so far are that inverse.
            Span<double> sigma = covariance[i], row = whitener[i];
            for (int j = 0; j < i; j++)
                factorRow[j] = TensorPrimitives.Dot<double>(whitener[j][..(j + 1)], sigma[..(j + 1)]);
            double pivot = sigma[i] - (i == 0 ? 0 : TensorPrimitives.SumOfSquares<double>(factorRow[..i]));
            if (!(pivot > 1e-14 * sigma[i]))
                return double.NaN;

            logDeterminant += Math.Log(pivot);
            row.Clear();
            row[i] = 1 / Math.Sqrt(pivot);
            for (int j = 0; j < i; j++)
            {
                Span<double> head = row[..(j + 1)];
                TensorPrimitives.MultiplyAdd(whitener[j][..(j + 1)], -factorRow[j] * row[i], head, head);
            }
        }

        return logDeterminant;
    }
}
