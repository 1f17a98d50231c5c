using CsCheck;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Numerics;

public class FeatureRowsTests
{
    // Rows of 70,000 values fill a chunk each, and those of 5,000 take several chunks together.
    [Fact]
    public void SubsetsOfAStoreShowTheRowsThatWereAdded() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[0, 3].Select(i => new[] { 1, 33, 5000, 70_000 }[i]), Gen.Int)
        .ForAll(draw =>
        {
            (int count, int columns, int seed) = draw;
            var random = new Random(seed);
            var store = new RowStore(columns);
            for (int row = 0; row < count; row++)
                store.Add([.. Enumerable.Range(row * columns, columns).Select(value => (float)value)]);
            int[] outer = random.GetItems([.. Enumerable.Range(0, count)], 9);
            int[] inner = random.GetItems([.. Enumerable.Range(0, 9)], 5);

            RowMatrix<float> copy = store.ToRows().Subset(outer).Subset(inner).ToMatrix();
            FeatureRows view = copy.Slice(1, 4);
            for (int row = 0; row < 4; row++)
            {
                int first = outer[inner[row + 1]] * columns;
                Assert.Equal([first, first + columns - 1], new[] { view[row][0], view[row][^1] });
            }
        }, count: 30);

    [Fact]
    public void SpanCoordinatesKeepEveryDistance() => Gen.Select(Gen.Int[1, 30], Gen.Int).ForAll(draw =>
    {
        RowMatrix<float> rows = Matrices.Uniform<float>(draw.Item1, 50, new Random(draw.Item2), centre: 100);
        RowMatrix<float> placed = SpanCoordinates.Of(rows, default).Rows;
        Assert.Equal(Math.Max(1, rows.Rows - 1), placed.Columns);
        foreach ((int a, int b) in Matrices.Cells(rows.Rows, rows.Rows))
            Assert.Equal(Distance(rows, a, b), Distance(placed, a, b), 1e-4);
    });

    [Fact]
    public void HoldingOutCopiesNoRowsAndScoresABoundedNumber()
    {
        const int Count = 100_000;
        int[] labels = [.. Enumerable.Range(0, Count).Select(row => row * 4 / Count)];
        var rows = new TrainingSet(new RowMatrix<float>(Count, 96), labels, ["a", "b", "c", "d"]);

        long before = GC.GetAllocatedBytesForCurrentThread();
        (TrainingSet fitted, TrainingSet heldOut) = rows.HoldOut(200, seed: 0).Single();
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Count * 96 * sizeof(float) / 8);
        Assert.Equal(75_000, fitted.Count);
        Assert.Equal([5000, 5000, 5000, 5000], heldOut.PresentClasses.Select(label => heldOut.RowsOf(label).Length));
    }

    private static double Distance(RowMatrix<float> rows, int a, int b) =>
        Math.Sqrt(Matrices.Sum(rows.Columns, i => Math.Pow(rows[a, i] - rows[b, i], 2)));
}
