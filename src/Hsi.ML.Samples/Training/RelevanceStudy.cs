using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Training;

/// <summary>Relevances learned on training rows, and minimum distance's test accuracy as features are added.</summary>
internal sealed record RelevanceStudy(
    SpectralTransformer<FeatureSelectionModel> Selector,
    WaveletModel? Wavelets,
    IReadOnlyList<double>? RelevanceByBand,
    IReadOnlyList<FeatureCountAccuracy> ByRelevance,
    IReadOnlyList<FeatureCountAccuracy> ByMagnitude)
{
    public static RelevanceStudy Run(DataSplit raw, FitSettings fit, IProgress<double> progress)
    {
        MLContext ml = fit.ML;
        ProgressRelay Third(int index) => new(fraction => progress.Report((index + fraction) / 3));

        FitSettings selecting = fit with { SelectsFeatures = true };
        ITransformer[] chain = [.. selecting.Recipe("grlvqi", Third(0)).WithoutTrainer().Fit(raw.TrainSet)];
        ITransformer[] stages = chain[..^1];
        var byRelevance = (SpectralTransformer<FeatureSelectionModel>)chain[^1];

        var preparation = new TransformerChain<ITransformer>(stages);
        IDataView Prepare(IDataView rows) => ml.Data.Cache(preparation.Transform(rows));
        var split = new DataSplit(Prepare(raw.TrainSet), Prepare(raw.TestSet));
        var byMagnitude = ml.Transforms.FeatureSelection
            .SelectFeaturesBasedOnRelevance(
                new RelevanceSelectionEstimator.Options { RankBy = FeatureRanking.Magnitude })
            .Fit(split.TrainSet);
        IReadOnlyList<FeatureCountAccuracy> Assess(SpectralTransformer<FeatureSelectionModel> selector, int index) =>
            ml.MulticlassClassification.AssessByFeatureCount(
                split, selector, progress: Third(index), cancellationToken: fit.CancellationToken);

        return new RelevanceStudy(
            byRelevance,
            stages.Select(RelevanceProfile.ModelOf).OfType<WaveletModel>().FirstOrDefault(),
            RelevanceProfile.ByBand(chain),
            Assess(byRelevance, 1),
            Assess(byMagnitude, 2));
    }
}
