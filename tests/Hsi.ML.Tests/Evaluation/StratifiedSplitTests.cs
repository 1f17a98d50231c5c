using Hsi.ML.Evaluation;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Evaluation;

public sealed class StratifiedSplitTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(0.2, 20, 2, 0)]
    [InlineData(0.99, 99, 9, 0)]
    public void EachClassIsSplitInProportionAndKeepsATrainingRow(double fraction, int a, int b, int c)
    {
        DataSplit split = _ml.Data.StratifiedSplit(Load(100, 10, 1), fraction);
        string[] tested = [.. split.TestSet.GetColumn<string>("Label")];

        Assert.Equal([a, b, c], Enumerable.Range(0, 3).Select(i => tested.Count(label => label == $"class {i}")));
        Assert.Equal(Enumerable.Range(0, 111), Numbers(split.TrainSet).Concat(Numbers(split.TestSet)).Order());
    }

    [Fact]
    public void ACountTrainsThatManyRowsOrHalfOfASmallClass()
    {
        DataSplit split = _ml.Data.StratifiedSplitByCount(Load(100, 11, 10, 5, 1), trainCount: 10);

        Assert.Equal([10, 10, 5, 3, 1], split.TrainSet.GetColumn<string>("Label").CountBy(x => x).Select(c => c.Value));
        Assert.Equal(Enumerable.Range(0, 127), Numbers(split.TrainSet).Concat(Numbers(split.TestSet)).Order());
    }

    [Fact]
    public void FoldsTestEachRowOnce()
    {
        IDataView data = Load(50, 50, 3);
        data = _ml.Data.Cache(_ml.Transforms.Conversion.MapValueToKey("Label").Fit(data).Transform(data));
        IReadOnlyList<DataSplit> folds = _ml.Data.StratifiedFolds(data, 5);

        Assert.Equal(Enumerable.Range(0, 103), folds.SelectMany(fold => Numbers(fold.TestSet)).Order());
        Assert.All(folds, fold =>
        {
            Assert.InRange(Numbers(fold.TestSet).Length, 20, 21);
            Assert.Equal(Enumerable.Range(0, 103).Except(Numbers(fold.TestSet)), Numbers(fold.TrainSet));
            Assert.Equal(Numbers(fold.TestSet), Numbers(_ml.Data.ShuffleRows(fold.TestSet)).Order());
            Assert.True(fold.TrainSet.Schema["Label"].HasKeyValues());
        });
    }

    [Fact]
    public void TheOnlyRowOfAClassAlwaysTrains() =>
        Assert.All(_ml.Data.StratifiedFolds(Load(1, 9), 3), fold => Assert.Contains(0, Numbers(fold.TrainSet)));

    [Fact]
    public void TheSplitFollowsItsSeedOrElseTheContext()
    {
        int[] Draw(int contextSeed, int? seed) =>
            Numbers(new MLContext(contextSeed).Data.StratifiedSplit(Load(50, 50), 0.5, seed: seed).TestSet);

        Assert.Equal(Draw(1, null), Draw(1, null));
        Assert.NotEqual(Draw(1, null), Draw(2, null));
        Assert.Equal(Draw(1, 5), Draw(2, 5));
        Assert.NotEqual(Draw(1, 5), Draw(1, 6));
    }

    [Fact]
    public void ImpossibleRequestsAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => _ml.Data.StratifiedSplit(Load(4), double.NaN));
        Assert.Throws<ArgumentException>(() => _ml.Data.StratifiedFolds(Load(4), 5));
    }

    private static int[] Numbers(IDataView data) => [.. data.GetColumn<int>(nameof(Row.Number))];

    private IDataView Load(params int[] classSizes) => _ml.Data.LoadFromEnumerable(classSizes
        .SelectMany((size, index) => Enumerable.Repeat($"class {index}", size))
        .Select((label, number) => new Row { Label = label, Number = number }));

    private sealed class Row
    {
        public string Label { get; set; }

        public int Number { get; set; }
    }
}
