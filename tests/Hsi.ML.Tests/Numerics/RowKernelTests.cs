using CsCheck;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Numerics;

public class RowKernelTests
{
    private static readonly Gen<(int Rows, int Columns, int Seed, SimdWidth Width)> Shapes =
        Gen.Select(Gen.Int[1, 15], Gen.Int[1, 300], Gen.Int, Gen.Enum<SimdWidth>());

    [Fact]
    public void RowKernelsEqualPlainLoops() => Shapes.ForAll(draw =>
    {
        var random = new Random(draw.Seed);
        RowMatrix<float> input = Draw(random, draw.Rows, draw.Columns), axis = Draw(random, 1, draw.Columns);
        RowMatrix<float> scaled = input.Clone(), unit = input.Clone(), remainders = input.Clone();
        var parts = new (float Along, float Energy)[draw.Rows];

        RowKernels.Multiply(input, axis, scaled, draw.Width);
        RowKernels.Normalize(input, unit, draw.Width);
        RowKernels.Split(input, axis, remainders, parts, draw.Width);

        for (int row = 0; row < draw.Rows; row++)
        {
            float[] x = [.. input[row]], a = [.. axis[0]];
            double length = Math.Sqrt(x.Sum(value => (double)value * value));
            double along = x.Zip(a).Sum(p => (double)p.First * p.Second);
            double[] rest = [.. x.Zip(a, (value, direction) => value - along * direction)];
            Assert.Equal(x.Zip(a, (value, factor) => value * factor), scaled[row].ToArray());
            Assert.All(x.Zip(unit[row].ToArray()), pair => Assert.Equal(pair.First / length, pair.Second, 1e-5));
            Assert.All(rest.Zip(remainders[row].ToArray()), pair => Assert.Equal(pair.First, pair.Second, 1e-4));
            Assert.Equal(along, parts[row].Along, 1e-4);
            Assert.Equal(rest.Sum(value => value * value), parts[row].Energy, 1e-4 * (1 + parts[row].Energy));
        }
    });

    [Fact]
    public void SkippingAStaircaseOfZerosChangesNothing() => Gen.Select(Shapes, Gen.Int[1, 9]).ForAll(draw =>
    {
        ((int rows, int size, int seed, SimdWidth width), int tread) = draw;
        var random = new Random(seed);
        RowMatrix<float> left = Draw(random, rows, 1 + size), right = Draw(random, 1 + size, size * tread);
        RowMatrix<float> result = new(rows, size * tread);
        for (int row = 2; row < right.Rows; row++)
            right[row][..((row - 1) * tread)].Clear();

        MatrixProduct.MultiplyStaircase(left, right, tread, result, width);

        Assert.Equal(MatrixProduct.Multiply(left, right).ToLists(), result.ToLists());
    }, count: 30);

    [Fact]
    public void ADistanceIsTheSameWhicheverOthersAreMeasured() => Shapes.ForAll(draw =>
    {
        var random = new Random(draw.Seed);
        RowMatrix<float> operands = Draw(random, 2, draw.Columns), prototypes = Draw(random, draw.Rows, draw.Columns);
        int[] chosen = [.. Enumerable.Range(0, random.Next(12)).Select(_ => random.Next(draw.Rows))];
        float[] all = new float[draw.Rows], some = new float[chosen.Length];

        WeightedDistances.Compute(operands.Take(1), operands.Slice(1, 1), prototypes, all, draw.Width);
        WeightedDistances.ComputeSome(operands.Take(1), operands.Slice(1, 1), prototypes, chosen, some, draw.Width);

        Assert.Equal(chosen.Select(row => all[row]), some);
    });

    [Fact]
    public void SearchesFindTheFirstExtremeAndAnyFlaw() =>
        Gen.Select(Gen.Int[-3, 3].Array[1, 70], Gen.Int[0, 69]).ForAll(draw =>
        {
            float[] values = [.. draw.Item1.Select((value, i) => value == 0 && i % 2 == 0 ? -0f : value)];
            Assert.Equal(Array.IndexOf(draw.Item1, draw.Item1.Min()), Vectors.IndexOfMin(values));
            Assert.Equal(Array.IndexOf(draw.Item1, draw.Item1.Max()), Vectors.IndexOfMax(values));
            Assert.True(Vectors.AllFinite(values));

            values[draw.Item2 % values.Length] = draw.Item2 % 2 == 0 ? float.NaN : float.NegativeInfinity;
            Assert.False(Vectors.AllFinite(values));
        });

    private static RowMatrix<float> Draw(Random random, int rows, int columns) => RowMatrix<float>.FromRows(
        Spectra.Draw(rows, 1, _ => Enumerable.Range(0, columns).Select(_ => 2 * random.NextDouble() - 1)).Rows,
        columns);
}
