using CsCheck;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using MathNet.Numerics.LinearAlgebra;

namespace Hsi.ML.Tests.Trainers;

public sealed class ComponentRaceTests
{
    [Fact]
    public void PanelsSumTheWhitenedSquaresUntilTheLimitAtEveryWidth() =>
        Gen.Select(Gen.Int[1, 100], Gen.Int[1, 20], Gen.Enum<SimdWidth>(), Gen.Int).ForAll(draw =>
        {
            (int size, int count, SimdWidth width, int seed) = draw;
            var random = new Random(seed);
            RowMatrix<double> covariance = DrawCovariance(size, tilt: 1, random);
            double[] mean = Matrices.Uniform<double>(1, size, random)[0].ToArray();
            int[] order = [.. Enumerable.Range(0, size)];
            random.Shuffle(order);
            RowMatrix<float> rows = Matrices.Uniform<float>(count, 1 + size, random);
            var factor = Matrix<double>.Build.DenseOfRows(covariance.ToLists()).Cholesky();
            double[] whole = new double[count];
            for (int row = 0; row < count; row++)
            {
                rows[row, 0] = 1;
                Vector<double> offset = Vector<double>.Build.Dense(size, i => rows[row, 1 + i] - mean[i]);
                whole[row] = offset * factor.Solve(offset) / 2;
            }

            float[] limits = [.. whole.Select(sum => (float)(2 * random.NextDouble() * sum))], sums = new float[count];
            int[] listed = [.. Enumerable.Range(0, count).Where(_ => random.Next(4) > 0)];

            new WhitenerPanels(covariance, mean, order).AddHalfSquares(rows, listed, sums, limits, width);

            Assert.All(Enumerable.Range(0, count).Except(listed), row => Assert.Equal(0, sums[row]));
            Assert.All(listed, row => Assert.InRange(
                sums[row], Math.Min(limits[row], 0.9999 * whole[row] - 1e-5), 1.0001 * whole[row] + 1e-5));
        });

    [Fact]
    public void TheLowestCostAndItsClassAreThoseOfSummingEverything() =>
        Gen.Select(Gen.Int[ComponentRace.FewestFeatures, 80], Gen.Int[1, 3], Gen.Int[0, 3], Gen.Int).ForAll(draw =>
        {
            (int size, int most, int closeness, int seed) = draw;
            var random = new Random(seed);
            GaussianMixtureModel model = DrawModel(size, most, spread: Math.Pow(0.2, closeness), random);
            RowMatrix<float> rows = Matrices.Uniform<float>(random.Next(1, 30), size, random);

            RowMatrix<float> plain = model.Apply(rows);
            RowMatrix<float> raced = Blocks.Map(model.CreateWinnerFunction, rows, model.ClassCount);

            for (int row = 0; row < rows.Rows; row++)
            {
                float lowest = plain[row].ToArray().Min();
                int winner = Vectors.IndexOfMin(raced[row]);
                Assert.Equal(lowest, plain[row, winner], 2e-4 + 2e-6 * Math.Abs(lowest));
                Assert.Equal(lowest, raced[row, winner], 2e-4 + 2e-6 * Math.Abs(lowest));
            }
        });

    [Fact]
    public void AFarClassIsGivenUpAndARowThatOverflowsHasNoWinner()
    {
        var random = new Random(0);
        GaussianMixtureModel model = DrawModel(size: 100, most: 1, spread: 10, random);
        var rows = new RowMatrix<float>(2, model.InputSize);
        model.Classes[0].Components[0].Mean.Select(value => (float)value).ToArray().CopyTo(rows[0]);
        rows[1].Fill(float.MaxValue);

        RowMatrix<float> raced = Blocks.Map(model.CreateWinnerFunction, rows, model.ClassCount);

        Assert.InRange(raced[0, 2], raced[0, 0], model.Apply(rows)[0, 2] / 2);
        Assert.DoesNotContain(raced[1].ToArray(), float.IsFinite);
    }

    [Fact]
    public void EachFeatureInTheOrderAddsMostToTheExpectedForeignDistance() =>
        Gen.Select(Gen.Int[1, 12], Gen.Int).ForAll(draw =>
        {
            (int size, int seed) = draw;
            var random = new Random(seed);
            RowMatrix<double> own = DrawCovariance(size, 1, random), foreign = DrawCovariance(size, 3, random);
            Matrix<double> Part(RowMatrix<double> matrix, int[] kept) =>
                Matrix<double>.Build.Dense(kept.Length, kept.Length, (i, j) => matrix[kept[i], kept[j]]);
            double Expected(int[] kept) => Part(own, kept).Solve(Part(foreign, kept)).Trace();

            int[] order = FeatureOrder.Find(own.Clone(), foreign.Clone());

            Assert.Equal(Enumerable.Range(0, size), order.Order());
            for (int next = 0; next < size; next++)
                Assert.Equal(order[next..].MaxBy(feature => Expected([.. order[..next], feature])), order[next]);
        });

    private static RowMatrix<double> DrawCovariance(int size, double tilt, Random random)
    {
        RowMatrix<double> tilts = Matrices.Uniform<double>(size, 3, random);
        RowMatrix<double> covariance = MatrixProduct.Multiply(tilts, tilts.Transpose());
        covariance.SetToBlend(tilt, covariance, 0, covariance);
        for (int i = 0; i < size; i++)
            covariance[i, i] += 0.3;
        return covariance;
    }

    // Five classes, of which the second had no rows. A small spread makes their Gaussians nearly the same.
    private static GaussianMixtureModel DrawModel(int size, int most, double spread, Random random)
    {
        MixtureComponent DrawComponent(double weight)
        {
            RowMatrix<double> covariance = DrawCovariance(size, spread / 2, random);
            double[] mean = [.. Enumerable.Range(0, size).Select(_ => spread * random.NextNormal())];
            return new MixtureComponent(weight, mean, covariance, alpha: 0);
        }

        ClassMixture DrawClass(int count) =>
            new(0.25, default, Enumerable.Range(0, count).Select(_ => DrawComponent(1.0 / count)), []);
        return new GaussianMixtureModel([.. Enumerable.Range(0, 5)
            .Select(label => label == 1 ? ClassMixture.Absent : DrawClass(random.Next(1, most + 1)))]);
    }
}
