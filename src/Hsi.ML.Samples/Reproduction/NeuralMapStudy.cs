using Hsi.ML.Evaluation;
using Hsi.ML.NeuralMaps;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Spectre.Console;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>Pruning Landsat bands by relevance, and the growing SOM (the paper's section 4.1.2).</summary>
internal static class NeuralMapStudy
{
    private const double TrainShare = 0.05;

    public static void Run(Bench bench)
    {
        DataSplit split = bench.Split(TrainShare);
        LvqModel learned = bench.Test("GRLVQ", split, bench.Trainers.Grlvq, LearnerOptions()).Model;
        Prune(bench, split, learned);

        Table table = Tables.Create("Metric", "Lattice", "Dimension", "Topographic product", "Published");
        table.AddTexts(["Euclidean", .. Grow(bench, metric: null), "12 x 7 x 3; 3.14; 0.0095"]);
        table.AddTexts(["Relevance", .. Grow(bench, learned), "11 x 10; 2.26; -"]);
        bench.Print(
            table,
            "A growing SOM of at most 256 units on the whole scene. Dimension is the Grassberger-Procaccia estimate.",
            "The topographic product is measured along the map's graph. Published gives the same three figures.");
    }

    // The paper gives the prototypes and the two rates, and trains "until convergence".
    private static GrlvqTrainer.Options LearnerOptions() => new()
    {
        PrototypesPerClass = 3,
        Tau = 1,
        ClassBalance = 0,
        ScaleScheduleToData = false,
        Schedule = [new(Steps: 20_000, PrototypeRate: 0.1f, RivalRate: 0.1f, RelevanceRate: 0.01f, 0, 0)],
    };

    private static void Prune(Bench bench, DataSplit split, LvqModel learned)
    {
        SpectralTransformer<FeatureSelectionModel> selector = bench.ML.Transforms.FeatureSelection
            .SelectFeaturesBasedOnRelevance(new RelevanceSelectionEstimator.Options { Model = learned })
            .Fit(split.TrainSet);
        IReadOnlyList<FeatureCountAccuracy> curve = bench.Track("Pruning bands", progress =>
            bench.ML.MulticlassClassification.AssessByFeatureCount(
                split,
                selector,
                bench.Trainers.Grlvq(bench.Configure(LearnerOptions())),
                progress: progress,
                cancellationToken: bench.CancellationToken));

        Table table = Tables.Create("Bands kept", "Weakest kept", "Its relevance", "Overall", "Average", "Published");
        foreach ((int count, AccuracyAssessment accuracy) in curve.Reverse())
        {
            int weakest = selector.Model.Ranking[count - 1];
            table.AddTexts(
                $"{count}",
                $"TM {bench.Scene.UsedBands[weakest] + 1}",
                $"{learned.Relevances[weakest]:F3}",
                Tables.Percent(accuracy.OverallAccuracy),
                Tables.Percent(accuracy.AverageAccuracy),
                count switch { 6 => "about 90%", 3 => "84%", 2 => "50%", _ => "-" });
        }

        bench.Print(
            table,
            "GRLVQ with the paper's settings, trained on 5%, and again each time the weakest band is dropped.",
            "Published is on 14 classes of a Colorado image, another scene.");
    }

    private static string[] Grow(Bench bench, LvqModel? metric) => bench.Track("Growing a SOM", progress =>
    {
        // The dimension estimate samples by its context, and must not depend on which papers ran before.
        ClusteringCatalog clustering = new MLContext(bench.Seed).Clustering;
        IDataView pixels = bench.ML.Data.LoadScene(bench.Scene);
        var options = bench.Configure(new GrowingSomTrainer.Options { Metric = metric }, progress);
        SomModel map = clustering.Trainers.GrowingSom(options).Fit(pixels).Model;
        double dimension =
            clustering.EstimateIntrinsicDimension(pixels, metric: metric, cancellationToken: bench.CancellationToken);
        return new[]
        {
            string.Join(" x ", map.Shape), $"{dimension:F2}", $"{map.GetTopographicProduct(alongGraph: true):F4}",
        };
    });
}
