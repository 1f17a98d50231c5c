using Hsi.ML.Evaluation;
using Hsi.ML.NeuralMaps;
using Hsi.ML.Samples.Clustering;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Microsoft.ML.Data;
using SkiaSharp;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>Pruning Landsat bands by relevance, and the growing SOM (the paper's section 4.1.2).</summary>
internal static class NeuralMapStudy
{
    private const double TrainShare = 0.05;

    public static void Run(Bench bench)
    {
        DataSplit split = bench.Split(TrainShare);
        LvqModel learned = Learn(bench, split, "Fixed at 1", finalTau: null);
        Learn(bench, split, "Growing from 1 to 10", finalTau: 10);
        Prune(bench, split, learned);
        Grow(bench, "Euclidean", metric: null, published: "12 x 7 x 3; 3.14; 0.0095");
        Grow(bench, "Relevance", learned, published: "11 x 10; 2.26; -");
        MagnificationStudy.Run(bench);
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

    private static LvqModel Learn(Bench bench, DataSplit split, string row, float? finalTau)
    {
        GrlvqTrainer.Options options = LearnerOptions();
        options.FinalTau = finalTau;
        (LvqModel model, AccuracyAssessment accuracy, _) = bench.Test("GRLVQ", split, bench.Trainers.Grlvq, options);

        ResultTable table = bench.Table(
            "The steepness of GRLVQ's sigmoid", "Tau", "On all bands, trained on 5%. The paper gives no steepness.");
        table.Add(row, "Overall", accuracy.OverallAccuracy, ValueKind.Percent);
        table.Add(row, "Average", accuracy.AverageAccuracy, ValueKind.Percent);
        return model;
    }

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

        ResultTable table = bench.Table(
            "Pruning bands by relevance",
            "Bands kept",
            "GRLVQ with the paper's settings, trained on 5%, and again each time the weakest band is dropped.",
            "Published is on 14 classes of a Colorado image, another scene.");
        foreach ((int count, AccuracyAssessment accuracy) in curve.Reverse())
        {
            string row = $"{count}";
            int weakest = selector.Model.Ranking[count - 1];
            table.AddText(row, "Weakest kept", BandName(bench, weakest));
            table.Add(row, "Its relevance", learned.Relevances[weakest], ValueKind.Number);
            table.Add(row, "Overall", accuracy.OverallAccuracy, ValueKind.Percent);
            table.Add(row, "Average", accuracy.AverageAccuracy, ValueKind.Percent);
            table.AddText(row, "Published", count switch { 6 => "about 90%", 3 => "84%", 2 => "50%", _ => "-" });
        }

        bench.Figure("maps-pruning.png", () => Charts.AccuracyByFeatureCount(("GRLVQ", curve)));
    }

    private static void Grow(Bench bench, string row, LvqModel? metric, string published)
    {
        // The dimension estimate samples by its context, and must not depend on which papers ran before.
        ClusteringCatalog clustering = new MLContext(bench.Seed).Clustering;
        IDataView pixels = bench.ML.Data.LoadScene(bench.Scene);
        var options = GrowingSomTrainer.Options.Paper();
        options.Metric = metric;
        NeuralMapTransformer<SomModel> fitted = bench.Track(
            "Growing a SOM",
            progress => clustering.Trainers.GrowingSom(bench.Configure(options, progress)).Fit(pixels));
        SomModel map = fitted.Model;
        double dimension =
            clustering.EstimateIntrinsicDimension(pixels, metric: metric, cancellationToken: bench.CancellationToken);

        ResultTable table = bench.Table(
            "The growing SOM",
            "Metric",
            "At most 256 units on the whole scene. Dimension is the Grassberger-Procaccia estimate.",
            "The topographic product is measured along the map's graph. Published gives the same three figures.");
        table.AddText(row, "Lattice", string.Join(" x ", map.Shape.OrderDescending()));
        table.Add(row, "Dimension", dimension, ValueKind.Number);
        table.Add(row, "Topographic product", map.GetTopographicProduct(alongGraph: true), ValueKind.Number);
        table.AddText(row, "Published", published);

        string name = $"maps-{row.ToLowerInvariant()}";
        bench.Figure($"{name}-scene.png", () => PaintScene(bench, map, fitted.Transform(pixels)));
        bench.Figure($"{name}-weights.png", () => DrawWeights(bench, map));
    }

    // Figures 3 and 4: each pixel in the colour of its winner's place in the lattice.
    private static byte[] PaintScene(Bench bench, SomModel map, IDataView mapped)
    {
        SKColor[] colourOfKey = [SKColors.Black, .. MapLayout.Of(map).Colours];
        uint[] keys = [.. mapped.GetColumn<uint>("PredictedLabel")];
        int samples = bench.Scene.Samples;
        return Pictures.Paint(bench.Scene.Lines, samples, (line, sample) => colourOfKey[keys[line * samples + sample]]);
    }

    // Figure 5: each band's weights over the lattice. The U-matrix goes with them.
    private static byte[] DrawWeights(Bench bench, SomModel map)
    {
        var layout = MapLayout.Of(map);
        IReadOnlyList<float>[] weights = [.. Enumerable.Range(0, map.UnitCount).Select(map.GetWeights)];
        var planes = Enumerable.Range(0, map.InputSize)
            .Select(band => (BandName(bench, band), MapPanels.Shade(weights.Select(unit => (double)unit[band]))));
        return MapPanels.Draw(
            layout,
            side: 260,
            [.. planes, ("U-matrix", MapPanels.Shade(layout.Heights)), ("Colours of the scene", layout.Colours)]);
    }

    private static string BandName(Bench bench, int feature) => $"TM {bench.Scene.UsedBands[feature] + 1}";
}
