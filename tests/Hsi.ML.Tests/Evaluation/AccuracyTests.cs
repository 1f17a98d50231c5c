using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Simulation;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Evaluation;

public sealed class AccuracyTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void FiguresMatchAWorkedExample()
    {
        AccuracyAssessment result = Assess(
        [
            .. Enumerable.Repeat(new Row(1, 0.8f, 0.2f, 0), 20), .. Enumerable.Repeat(new Row(1, 0.2f, 0.8f, 0), 5),
            .. Enumerable.Repeat(new Row(2, 0.5f, 0.5f, 0), 10), .. Enumerable.Repeat(new Row(2, 0, 1, 0), 15),
        ]);

        Assert.Equal(0.7, result.OverallAccuracy, 1e-12);
        Assert.Equal(0.7, result.AverageAccuracy, 1e-12);
        Assert.Equal(0.4, result.Kappa, 1e-12);
        Assert.Equal(-(20 * Math.Log(0.8) + 5 * Math.Log(0.2) + 10 * Math.Log(0.5)) / 50, result.LogLoss, 1e-6);
        Assert.Equal([new("1", 25, 0.8, 20.0 / 30), new("2", 25, 0.6, 0.75)], result.Classes.Take(2));
        Assert.Equal([10L, 15, 0], result.ConfusionCounts[1]);
    }

    [Fact]
    public void UnscoredRowsAndUnknownLabelsAreErrors()
    {
        AccuracyAssessment result =
            Assess([new(1, 1, 0, 0), new(1, 1, float.NaN, 0), new(9, 1, 0, 0), new(9, float.NaN, 0, 0)]);

        Assert.Equal((4, 2, 2), (result.RowCount, result.UnclassifiedCount, result.UnknownLabelCount));
        Assert.Equal((0.25, 0.25), (result.OverallAccuracy, result.AverageAccuracy));
    }

    [Fact]
    public void FiguresAgreeWithTheBuiltInEvaluator()
    {
        var (scene, truth) = SceneSimulator.Simulate(seed: 1, lines: 30, samples: 30, bands: 12);
        IDataView data = _ml.Data.LoadLabeledPixels(scene, truth);
        DataSplit split = _ml.Data.StratifiedSplit(data, 0.5);
        IDataView scored = _ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(_ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy(l1Regularization: 0))
            .Fit(split.TrainSet).Transform(split.TestSet);

        MulticlassClassificationMetrics expected = _ml.MulticlassClassification.Evaluate(scored);
        AccuracyAssessment actual = _ml.MulticlassClassification.AssessAccuracy(scored);

        Assert.Equal(expected.MicroAccuracy, actual.OverallAccuracy, 1e-9);
        Assert.Equal(expected.MacroAccuracy, actual.AverageAccuracy, 1e-9);
        Assert.Equal(expected.LogLoss, actual.LogLoss, 1e-5);
    }

    [Fact]
    public void UnusableInputIsRefused()
    {
        IDataView data = _ml.Data.LoadFromEnumerable([new Row(1, 1, 0, 0)]);
        Assert.Throws<ArgumentException>(() => Assess([]));
        Assert.Throws<ArgumentException>(() => _ml.MulticlassClassification.AssessAccuracy(data, "Missing"));
        Assert.Throws<ArgumentException>(() => _ml.MulticlassClassification.AssessAccuracy(data));
    }

    private AccuracyAssessment Assess(Row[] rows)
    {
        IDataView seenInTraining = _ml.Data.LoadFromEnumerable([new Row(1), new Row(2), new Row(3)]);
        ITransformer toKeys = _ml.Transforms.Conversion.MapValueToKey("Label").Fit(seenInTraining);
        return _ml.MulticlassClassification.AssessAccuracy(toKeys.Transform(_ml.Data.LoadFromEnumerable(rows)));
    }

    private sealed class Row(int label, params float[] score)
    {
        public int Label { get; set; } = label;

        [VectorType(3)]
        public float[] Score { get; set; } = score;
    }
}
