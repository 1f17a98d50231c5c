using Hsi.ML.Evaluation;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Evaluation;

public sealed class SpatialSplitTests
{
    private const int Lines = 40, Samples = 48, Side = 8;

    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void BlocksStayWholeAndExactlyTheTouchingRowsAreDropped(int radius)
    {
        IDataView data = Load((line, sample) => (line + sample) % 7 == 0 ? 0 : 1 + line / 20);
        DataSplit split = _ml.Data.SpatialBlockSplit(data, Side, 0.3, radius, seed: 1);
        var (all, test) = (Places(data), Places(split.TestSet));

        var heldOut = test.Select(p => (p.Line / Side, p.Sample / Side)).ToHashSet();
        Assert.Equal(all.Where(p => heldOut.Contains((p.Line / Side, p.Sample / Side))), test);
        bool Apart(int one, int other) => Math.Abs(one - other) > 2 * radius;
        Assert.Equal(
            all.Where(p => test.All(t => Apart(t.Line, p.Line) || Apart(t.Sample, p.Sample))),
            Places(split.TrainSet));
        Assert.InRange((double)test.Length / all.Length, 0.25, 0.35);
    }

    [Fact]
    public void SmallClassesReachBothSidesWhateverTheSeed()
    {
        // Classes 2 to 4 each lie in just two blocks, which chance would often put on one side.
        IDataView data = Load((line, sample) => line % 16 == 4 && sample is 3 or 43 ? 2 + line / 16 : 1);
        DataSplit Draw(int seed) => _ml.Data.SpatialBlockSplit(data, Side, 0.5, windowRadius: 2, seed: seed);
        DataSplit[] splits = [.. Enumerable.Range(0, 10).Select(Draw)];

        Assert.All(
            splits.SelectMany(split => new[] { split.TrainSet, split.TestSet }),
            side => Assert.Equal(4, side.GetColumn<int>("Label").Distinct().Count()));
        Assert.NotEqual(Places(splits[0].TestSet), Places(splits[1].TestSet));
        Assert.Equal(Places(splits[3].TestSet), Places(Draw(3).TestSet));
    }

    [Theory]
    [InlineData(100, 0, "fewer than two blocks")]
    [InlineData(Side, 30, "no training row")]
    public void ImpossibleSplitsAreRefused(int side, int radius, string expected) => Assert.Contains(
        expected,
        Assert.Throws<ArgumentException>(() => _ml.Data.SpatialBlockSplit(Load((_, _) => 1), side, 0.5, radius))
            .Message);

    private static (int Line, int Sample)[] Places(IDataView rows) =>
        [.. rows.GetColumn<int>("Line").Zip(rows.GetColumn<int>("Sample"))];

    private IDataView Load(Func<int, int, int> classAt) => _ml.Data.LoadLabeledPixels(
        Scene.FromPixels(new float[Lines * Samples], Lines, Samples, bands: 1),
        new ClassMap(
            [.. Enumerable.Range(0, Lines * Samples).Select(i => classAt(i / Samples, i % Samples))], Lines, Samples));
}
