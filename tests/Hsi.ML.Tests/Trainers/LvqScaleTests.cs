using Hsi.ML.Learning;
using Hsi.ML.Numerics;
using Hsi.ML.Trainers;

namespace Hsi.ML.Tests.Trainers;

public sealed class LvqScaleTests
{
    [Fact]
    public void TheStartOfALargeClassSeesAllItsPartsAndCopiesFewRows()
    {
        // The class's second cluster lies wholly in its last tenth.
        const int Count = 100_000;
        var features = new RowMatrix<float>(Count, 2);
        for (int row = 0; row < Count; row++)
            features[row].Fill(row < 0.9 * Count ? 10 : 30);
        var rows = new TrainingSet(features, new int[Count], ["a"]);
        var scaled = new UnitRows(features, FeatureRange.Of(features));

        long before = GC.GetAllocatedBytesForCurrentThread();
        RowMatrix<float> start = LvqStart.Prototypes(rows, scaled, [2], PrototypeStart.KMeans, new Random(0), default);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal([0, 1], start.ToLists().Select(prototype => Math.Round(prototype[0], 3)).Order());
        Assert.InRange(allocated, 0, features.Storage.Length * sizeof(float) / 4);
    }

    [Fact]
    public void RowsAreScaledAsTheyAreRead()
    {
        var random = new Random(0);
        var rows = new RowMatrix<float>(9, 21);
        for (int row = 0; row < rows.Rows; row++)
        {
            foreach (ref float value in rows[row][1..])
                value = random.Next(-500, 9000);
        }

        var range = FeatureRange.Of(rows);

        RowMatrix<float> scaled = new UnitRows(rows, range).Gather([8, 0, 3]);

        Assert.Equal(range.ToUnit(rows).Gather([8, 0, 3]).ToLists(), scaled.ToLists());
    }

    [Theory]
    [InlineData(50)]
    [InlineData(500)]
    [InlineData(50_000)]
    public void DefaultStepsGrowNoFasterThanTheRootOfTheRows(int rows)
    {
        static double Steps(int rows) => LvqStart.DefaultSchedule(rows, default).Sum(stage => stage.Steps);

        Assert.InRange(Steps(10 * rows) / Steps(rows), 1, 3.17);
    }
}
