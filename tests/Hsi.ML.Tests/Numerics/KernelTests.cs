using System.Numerics;
using CsCheck;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using static Hsi.ML.Tests.Numerics.Matrices;

namespace Hsi.ML.Tests.Numerics;

public sealed class KernelTests
{
    private static readonly SimdWidth[] Widths = Enum.GetValues<SimdWidth>();

    // The last two reach past one pass of rows and of depth.
    private static readonly Gen<(int Rows, int Depth, int Columns, int Seed)> Shapes = Gen.OneOf(
        Gen.Select(Gen.Int[1, 14], Gen.Int[0, 20], Gen.Int[1, 70], Gen.Int[0, 9999]),
        Gen.Select(Gen.Int[95, 110], Gen.Int[1, 3], Gen.Int[90, 135], Gen.Int[0, 9999]),
        Gen.Select(Gen.Int[1, 8], Gen.Int[255, 520], Gen.Int[1, 19], Gen.Int[0, 9999]));

    [Fact]
    public void ProductsMatchPlainLoops() => Shapes.ForAll(
        shape =>
        {
            CheckProduct<float>(shape, 1e-4);
            CheckProduct<double>(shape, 1e-12);
        },
        count: 40);

    [Fact]
    public void RankUpdatesMatchPlainLoops() => Shapes.ForAll(
        shape =>
        {
            CheckRankUpdate<float>(shape.Depth, shape.Columns, shape.Seed, 1e-3);
            CheckRankUpdate<double>(shape.Depth, shape.Columns, shape.Seed, 1e-11);
        },
        count: 30);

    [Fact]
    public void MismatchedShapesAreRefused()
    {
        RowMatrix<float> wide = new(2, 3), square = new(2, 2);
        Assert.Throws<ArgumentException>(() => MatrixProduct.Multiply(wide, square, square));
        Assert.Throws<ArgumentException>(() => MatrixProduct.AddSymmetric(wide, wide, square));
        Assert.Throws<ArgumentException>(() => WeightedDistances.Compute(wide.Take(1), wide.Take(1), square, [0, 0]));
    }

    [Fact]
    public void WeightedDistancesMatchPlainLoops() => Shapes.ForAll(shape =>
    {
        var random = new Random(shape.Seed);
        RowMatrix<float> x = Uniform<float>(1, shape.Columns, random);
        RowMatrix<float> weights = Uniform<float>(1, shape.Columns, random, centre: 1);
        RowMatrix<float> points = Uniform<float>(shape.Rows, shape.Columns, random);
        double[] expected = [.. Enumerable.Range(0, shape.Rows)
            .Select(p => Sum(shape.Columns, k => weights[0, k] * Math.Pow(x[0, k] - points[p, k], 2)))];
        foreach (SimdWidth width in Widths)
        {
            float[] distances = new float[shape.Rows];
            WeightedDistances.Compute(x, weights, points, distances, width);
            Assert.All(expected, (value, p) => Assert.Equal(value, distances[p], 1e-5 * value));
        }
    });

    [Fact]
    public void BlockDistancesStayAccurateFarFromTheOrigin() => Shapes.ForAll(
        shape =>
        {
            var random = new Random(shape.Seed);
            int size = shape.Columns;
            RowMatrix<float> rows = Uniform<float>(shape.Rows, size, random, centre: 60000);
            RowMatrix<float> points = Uniform<float>(1 + shape.Depth % 19, size, random, centre: 60000);
            float[] scales = [.. Uniform<float>(1, size, random, centre: 1)[0]];
            var distances = new BlockDistances(points, scales);
            RowMatrix<float> actual = Blocks.Map(distances.CreateFunction, rows, points.Rows);

            foreach ((int row, int p) in Cells(rows.Rows, points.Rows))
            {
                double expected = Sum(size, k => Math.Pow(scales[k] * (rows[row, k] - points[p, k]), 2));
                Assert.Equal(expected, actual[row, p], 1e-5 * size);
            }

            Assert.All(distances.Nearest(rows).Points, (p, row) =>
                Assert.Equal(actual[row].ToArray().Min(), actual[row, p]));
        },
        count: 30);

    [Fact]
    public void IndexOfMinFindsTheFirstSmallest() => Gen.Int[-5, 20].Array[1, 70].ForAll(
        numbers =>
        {
            float[] values = [.. numbers.Select(number => number > 15 ? float.PositiveInfinity : number)];
            Assert.Equal(Array.IndexOf(values, values.Min()), Vectors.IndexOfMin(values));
            Assert.Equal(0, Vectors.IndexOfMin([.. values.Select(_ => float.NaN)]));
        },
        count: 500);

    [Fact]
    public void CovarianceMatchesPlainLoops() => Gen.Select(Gen.Int[1, 300], Gen.Int[1, 9]).ForAll(
        shape =>
        {
            (int count, int size) = shape;
            RowMatrix<float> rows = Uniform<float>(count, size, new Random(count), centre: 5000);
            double[] mean = [.. Enumerable.Range(0, size).Select(k => Sum(count, row => rows[row, k]) / count)];
            RowMatrix<double> covariance = Moments.Covariance(rows, Moments.Mean(rows));
            foreach ((int i, int j) in Cells(size, size))
            {
                double expected = Sum(count, row => (rows[row, i] - mean[i]) * (rows[row, j] - mean[j])) / count;
                Assert.Equal(expected, covariance[i, j], 1e-10);
            }
        },
        count: 20);

    private static void CheckProduct<T>((int Rows, int Depth, int Columns, int Seed) shape, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new Random(shape.Seed);
        RowMatrix<T> left = Uniform<T>(shape.Rows, shape.Depth, random);
        RowMatrix<T> right = Uniform<T>(shape.Depth, shape.Columns, random);
        RowMatrix<double> a = left.Convert<double>(), b = right.Convert<double>();
        RowMatrix<T> expected = MatrixProduct.Multiply(left, right);
        foreach ((int i, int j) in Cells(shape.Rows, shape.Columns))
            Assert.Equal(Sum(shape.Depth, k => a[i, k] * b[k, j]), double.CreateChecked(expected[i, j]), tolerance);

        foreach (SimdWidth width in Widths)
        {
            // Old values must be overwritten, and the row after the result left alone.
            RowMatrix<T> result = Uniform<T>(shape.Rows + 1, shape.Columns, random);
            T[] guard = [.. result[shape.Rows]];
            MatrixProduct.Multiply(left, right, result.Take(shape.Rows), width);
            Assert.True(result.Take(shape.Rows).Storage.SequenceEqual(expected.Storage), $"{width}");
            Assert.True(result[shape.Rows].SequenceEqual(guard), $"{width}");
        }

        Assert.True(MatrixProduct.Multiply(left.Take(1), right)[0].SequenceEqual(expected[0]));
    }

    private static void CheckRankUpdate<T>(int count, int size, int seed, double tolerance)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        RowMatrix<T> rows = Uniform<T>(count, size, new Random(seed)), weighted = rows.Clone();
        foreach ((int row, int column) in Cells(count, size))
            weighted[row, column] *= T.CreateChecked(row % 4 - 1);
        RowMatrix<double> x = rows.Convert<double>();
        double[] expected = [.. Cells(size, size)
            .Select(cell => 2 * Sum(count, k => (k % 4 - 1) * x[k, cell.Row] * x[k, cell.Column]))];

        foreach (SimdWidth width in Widths)
        {
            var sum = new RowMatrix<T>(size, size);
            MatrixProduct.AddSymmetric(weighted, rows, sum, width);
            MatrixProduct.AddSymmetric(weighted, rows, sum, width);
            double worst = Cells(size, size)
                .Select((cell, i) => Math.Abs(expected[i] - double.CreateChecked(sum[cell.Row, cell.Column])))
                .Aggregate(Math.Max);
            Assert.True(worst <= tolerance, $"{width} is off by {worst}");
        }
    }
}
