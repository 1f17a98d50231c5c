using Hsi.ML.Evaluation;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Tests.Transforms;

public class RelevanceSelectionTests
{
    private static readonly int[] Planted = [3, 17, 31];

    private readonly MLContext _ml = new(0);

    [Fact]
    public void PlantedBandsAreRankedFirstAndKeepTheirNames()
    {
        var selector = Select(new() { Count = 3 });

        Assert.Equal(Planted, selector.Model.SelectedFeatures);
        Assert.Equal(["430 nm", "570 nm", "710 nm"], selector.Transform(Rows(1)).Schema["Features"].SlotNames());
        Assert.Equal(Planted.Select(band => Rows(1).Rows[0][band]), selector.Transform(Rows(1)).Vectors("Features")[0]);
    }

    [Fact]
    public void ThresholdAndShareKeepWhatTheyPromise()
    {
        FeatureSelectionModel byThreshold = Select(new()).Model;
        FeatureSelectionModel byShare = Select(new() { CumulativeShare = 0.6 }).Model;
        float[] kept = [.. byShare.SelectedFeatures.Select(feature => byShare.Relevances[feature])];

        Assert.Equal(
            Enumerable.Range(0, 40).Where(f => byThreshold.Relevances[f] >= 0.001), byThreshold.SelectedFeatures);
        Assert.InRange(byThreshold.SelectedFeatures.Count, 3, 39);
        Assert.InRange(0.6, kept.Sum() - kept.Min(), kept.Sum());
        Assert.Single(Select(new() { Threshold = 1 }).Model.SelectedFeatures);
    }

    [Fact]
    public void AFittedModelIsUsedAsItStandsAndScalesToItsOwnDistance()
    {
        LvqModel lvq = _ml.MulticlassClassification.Trainers.Grlvq().Fit(Rows(1)).Model;
        var selector = _ml.Transforms.FeatureSelection
            .SelectFeaturesBasedOnRelevance(
                new RelevanceSelectionEstimator.Options { Model = lvq, ScaleByRelevance = true, Count = 1 })
            .Fit(Rows(2).View(_ml));

        int best = selector.Model.Ranking[0];
        Assert.Equal(lvq.Relevances, selector.Model.Relevances);
        Assert.Equal(
            Rows(2).Rows[0][best] * lvq.FeatureScales[best] * Math.Sqrt(lvq.Relevances[best]),
            selector.Transform(Rows(2)).Vectors("Features")[0][0],
            1e-5);
        Assert.Contains("40", Assert.Throws<ArgumentOutOfRangeException>(() => _ml.Transforms.FeatureSelection
            .SelectFeaturesBasedOnRelevance(lvq, "Features").Fit(Spectra.Separable([3, 3]))).Message);
    }

    [Fact]
    public void RelevanceBeatsMagnitudeOnTheCurve()
    {
        var split = new DataSplit(Rows(1).Keyed(_ml), Rows(2).Keyed(_ml));
        double[] Curve(FeatureRanking ranking, IEstimator<ITransformer> estimator = null) =>
            [.. _ml.MulticlassClassification
                .AssessByFeatureCount(split, Select(new() { RankBy = ranking }), estimator, [1, 3, 40])
                .Select(point => point.Accuracy.OverallAccuracy)];

        double[] byRelevance = Curve(FeatureRanking.Relevance);
        Assert.InRange(byRelevance[1], Math.Max(0.9, byRelevance[0] + 0.1), 1);
        Assert.InRange(byRelevance[2], 0, byRelevance[1] - 0.1);
        Assert.InRange(Curve(FeatureRanking.Magnitude)[1], 0, 0.5);
        var maximumEntropy = _ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy();
        Assert.InRange(Curve(FeatureRanking.Relevance, maximumEntropy)[1], 0.9, 1);
    }

    // Each class raises one planted band. The other bands are larger and noisier, and say nothing.
    private static Spectra Rows(int seed)
    {
        var random = new Random(seed);
        return Spectra.Draw(600, 3, label => Enumerable.Range(0, 40).Select(band => Planted.Contains(band)
            ? (band == Planted[label] ? 3 : 0) + random.NextNormal()
            : 50 + 20 * random.NextNormal()));
    }

    private SpectralTransformer<FeatureSelectionModel> Select(RelevanceSelectionEstimator.Options options) =>
        _ml.Transforms.FeatureSelection.SelectFeaturesBasedOnRelevance(options).Fit(Rows(1));
}
