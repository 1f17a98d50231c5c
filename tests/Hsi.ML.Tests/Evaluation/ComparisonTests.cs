using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Simulation;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Evaluation;

public sealed class ComparisonTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(4, 5, 1)]
    [InlineData(5, 0, 2.0 / 32)]
    [InlineData(2, 8, 2 * (1 + 10 + 45) / 1024.0)]
    public void ThePValueIsTheExactBinomialOne(long first, long second, double expected) =>
        Assert.Equal(expected, new McNemarResult(first, second).PValue, tolerance: 1e-12);

    [Fact]
    public void OnlyDiscordantRowsCountAndTheRowsMustPairUp()
    {
        McNemarResult Test(string first, string second) =>
            _ml.MulticlassClassification.McNemarTest(Load(first), Load(second));

        Assert.Equal(new McNemarResult(3, 1), Test("++++--", "+--?+-"));
        Assert.Throws<ArgumentException>(() => Test("++", "+"));
        Assert.Throws<ArgumentException>(() => Test("+", "++"));
    }

    [Fact]
    public void RepeatsAgreeWithTheStandardEvaluator()
    {
        var (scene, truth) = SceneSimulator.Simulate(seed: 1, 20, 24, 16);
        IDataView pixels = _ml.Data.LoadLabeledPixels(scene, truth);
        pixels = _ml.Transforms.Conversion.MapValueToKey("Label").Fit(pixels).Transform(pixels);
        var trainer = _ml.MulticlassClassification.Trainers.MinimumDistance();
        DataSplit[] splits = [_ml.Data.SpatialBlockSplit(pixels, 4), _ml.Data.StratifiedSplitByCount(pixels, 3)];

        double[] each = [.. splits.Select(split =>
            _ml.MulticlassClassification.Evaluate(trainer.Fit(split.TrainSet).Transform(split.TestSet)).MicroAccuracy)];
        MeanAndSpread overall = _ml.MulticlassClassification.AssessSplits(splits, trainer).OverallAccuracy;

        Assert.Equal(each.Average(), overall.Mean, tolerance: 1e-9);
        Assert.Equal(Math.Abs(each[0] - each[1]) / Math.Sqrt(2), overall.StandardDeviation, tolerance: 1e-9);
    }

    /// <summary>A row for each mark: right (+), wrong (-) or unclassified (?).</summary>
    private IDataView Load(string marks) => _ml.Data.LoadFromEnumerable(marks.Select(mark =>
        new Row { Score = mark switch { '+' => [1, 0], '-' => [0, 1], _ => [1, float.NaN] } }));

    private sealed class Row
    {
        [KeyType(2)]
        public uint Label { get; set; }

        [VectorType(2)]
        public float[] Score { get; set; }
    }
}
