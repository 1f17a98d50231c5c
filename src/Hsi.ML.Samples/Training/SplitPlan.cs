using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Files;
using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Training;

/// <summary>A way of dividing labelled rows into training and test sets.</summary>
internal sealed record SplitPlan(string Description, IReadOnlyList<DataSplit> Splits)
{
    public static SplitPlan Folds(FitSettings fit, IDataView rows, int folds) =>
        new($"mean of {folds} stratified folds", fit.ML.Data.StratifiedFolds(rows, folds, seed: fit.Seed));

    public static SplitPlan Fraction(FitSettings fit, IDataView rows, double trainFraction) => new(
        $"trained on {100 * trainFraction:0.###}% of each class",
        [fit.ML.Data.StratifiedSplit(rows, testFraction: 1 - trainFraction, seed: fit.Seed)]);

    public static SplitPlan Given(FitSettings fit, LabeledData data, string trainPath)
    {
        ClassMap train = ClassMap.Open(trainPath);
        IDataView trainSet = fit.ML.Data.LoadLabeledPixels(data.Scene, train);
        IDataView testSet = fit.ML.Data.LoadLabeledPixels(data.Scene, data.Truth.Except(train));
        return testSet.GetRowCount() == 0
            ? throw new ArgumentException($"'{trainPath}' covers every labelled pixel, which leaves none to test on.")
            : new($"trained on {trainPath}", [new DataSplit(trainSet, testSet)]);
    }
}
