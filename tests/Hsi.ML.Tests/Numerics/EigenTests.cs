using CsCheck;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using static Hsi.ML.Tests.Numerics.Matrices;

namespace Hsi.ML.Tests.Numerics;

public sealed class EigenTests
{
    [Fact]
    public void BothSolversFindTheAlgebraicallyLargestPairs() => Gen.Select(Gen.Int[1, 30], Gen.Int[1, 6]).ForAll(
        shape =>
        {
            (int size, int count) = (shape.Item1, Math.Min(shape.Item1, shape.Item2));
            var random = new Random(size);

            // The negative eigenvalues are the largest in magnitude, which misleads a power iteration.
            double[] planted = [.. Enumerable.Range(0, size).Select(rank => 7.5 - 2 * rank)];
            RowMatrix<double> axes = Orthonormal(size, size, random), matrix = new(size, size);
            foreach ((int i, int j) in Cells(size, size))
                matrix[i, j] = Sum(size, k => planted[k] * (axes[k, i] * axes[k, j]));

            var full = SymmetricEigen.Of(matrix);
            RowMatrix<double> vectors = Orthonormal(count, size, random);
            double[] values = new double[count];
            new LeadingEigenvectors(size, count).Refine(
                (rows, images) => MatrixProduct.Multiply(rows, matrix, images), vectors, values, count, 1e-7, 1000);

            Assert.All(planted, (value, rank) => Assert.Equal(value, full.Values[rank], 1e-9));
            Assert.All(values, (value, rank) =>
            {
                Assert.Equal(full.Values[rank], value, 1e-8);
                Assert.Equal(1, Math.Abs(Sum(size, k => full.Vectors[rank, k] * axes[rank, k])), 1e-8);
                Assert.Equal(1, Math.Abs(Sum(size, k => full.Vectors[rank, k] * vectors[rank, k])), 1e-8);
            });
        },
        count: 30);
}
