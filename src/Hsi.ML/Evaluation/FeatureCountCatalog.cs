using Hsi.ML.Evaluation;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML;

/// <summary>Checks a ranking of features with an independent classifier (Mendenhall and Merényi, 2008).</summary>
public static class FeatureCountCatalog
{
    /// <summary>Trains and tests a classifier on the best feature, the best two, and so on.</summary>
    /// <param name="catalog">The catalog of multiclass tasks.</param>
    /// <param name="split">Rows with a key label, and the features that enter <paramref name="selector"/>.</param>
    /// <param name="selector">A selector that was fitted to the training rows alone. Its whole ranking is used.</param>
    /// <param name="estimator">A classifier of the selector's output; by default, minimum distance.</param>
    /// <param name="featureCounts">The counts to try; by default each up to 20, then a fifth more each time.</param>
    /// <param name="labelColumnName">The key column of classes, as <c>MapValueToKey</c> makes.</param>
    /// <param name="progress">Receives the fraction that is done.</param>
    /// <param name="cancellationToken">Stops the work between fits.</param>
    /// <remarks>The curve describes test rows. A count picked from it needs fresh rows to be judged on.</remarks>
    public static IReadOnlyList<FeatureCountAccuracy> AssessByFeatureCount(
        this MulticlassClassificationCatalog catalog,
        DataSplit split,
        SpectralTransformer<FeatureSelectionModel> selector,
        IEstimator<ITransformer>? estimator = null,
        IEnumerable<int>? featureCounts = null,
        string labelColumnName = "Label",
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(split);
        ArgumentNullException.ThrowIfNull(selector);
        int total = selector.Model.InputSize;
        int[] counts = [.. featureCounts ?? DefaultCounts(total)];
        if (counts.Any(count => count < 1 || count > total))
            throw new ArgumentOutOfRangeException(nameof(featureCounts), $"Each count must be from 1 to {total}.");

        estimator ??= catalog.Trainers.MinimumDistance(labelColumnName, selector.OutputColumnName);
        var curve = new List<FeatureCountAccuracy>();
        foreach (int count in counts)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var keep = new SpectralTransformer<FeatureSelectionModel>(
                selector.Host, selector.Input, selector.Model.Keeping(count), selector.OutputColumnName);
            IDataView scored = estimator.Fit(keep.Transform(split.TrainSet)).Transform(keep.Transform(split.TestSet));
            curve.Add(new FeatureCountAccuracy(count, catalog.AssessAccuracy(scored, labelColumnName)));
            progress?.Report((double)curve.Count / counts.Length);
        }

        return curve;
    }

    private static IEnumerable<int> DefaultCounts(int total)
    {
        for (int count = 1; count < total; count += count < 20 ? 1 : count / 5)
            yield return count;
        yield return total;
    }
}
