using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Scenes;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>The mixture against one Gaussian a class (the paper's figures 2 and 3, and tables 4 and 6).</summary>
internal static class MixtureStudy
{
    private static readonly int[] FeatureCounts = [10, 20, 30];
    private static readonly double[] TrainShares = [0.01, 0.1, 0.2, 0.5];

    public static void Run(Bench bench)
    {
        Comparison[] comparisons =
            [.. FeatureCounts.SelectMany(features => TrainShares.Select(share => Compare(bench, features, share)))];
        RecordAccuracy(bench, comparisons);
        RecordSubclasses(bench, comparisons);
        SimulatedSubclasses.Run(bench);

        bench.Figure("mixture-by-training-share.png", () => DrawAccuracy(comparisons));
        bench.Map("mixture-map-quadratic.png", () => Classify(
            bench, bench.Trainers.GaussianMaximumLikelihood(
                bench.Configure(GaussianMaximumLikelihoodTrainer.Options.Paper()))));
        bench.Map("mixture-map.png", () => Classify(
            bench, bench.Trainers.GaussianMixture(bench.Configure(GaussianMixtureTrainer.Options.Paper()))));
    }

    private static Comparison Compare(Bench bench, int features, double share)
    {
        string setting = $"{features} features, {share:0%} for training";
        DataSplit split = bench.Track(
            $"NWFE, {setting}", progress => bench.Apply(bench.Split(share), Nwfe(bench, features, progress)));
        Trial<GaussianMixtureModel> quadratic = bench.Test(
            $"Quadratic, {setting}",
            split,
            bench.Trainers.GaussianMaximumLikelihood,
            GaussianMaximumLikelihoodTrainer.Options.Paper());
        Trial<GaussianMixtureModel> mixture = bench.Test(
            $"Mixture, {setting}", split, bench.Trainers.GaussianMixture, GaussianMixtureTrainer.Options.Paper());
        Trial<GaussianMixtureModel> defaults = bench.Test(
            $"Default mixture, {setting}", split, bench.Trainers.GaussianMixture, new GaussianMixtureTrainer.Options());
        return new Comparison(features, share, quadratic.Accuracy, mixture, defaults.Accuracy);
    }

    private static NwfeEstimator Nwfe(Bench bench, int features, IProgress<double>? progress = null) =>
        bench.ML.Transforms.ProjectNwfe(bench.Configure(new NwfeEstimator.Options { Rank = features }, progress));

    private static void RecordAccuracy(Bench bench, Comparison[] comparisons)
    {
        ResultTable table = bench.Table(
            "The mixture against one Gaussian a class",
            "NWFE features, training share",
            "Overall accuracy, with the paper's settings except for the default mixture. Subclasses is a total.",
            "Published is quadratic / mixture on the Purdue campus, another scene; the paper only plots the rest.");
        foreach (Comparison run in comparisons)
        {
            int subclasses = run.Mixture.Model.Classes.Sum(mixture => mixture.Components.Count);
            table.Add(run.Name, "Quadratic", run.Quadratic.OverallAccuracy, ValueKind.Percent);
            table.Add(run.Name, "Mixture", run.Mixture.Accuracy.OverallAccuracy, ValueKind.Percent);
            table.Add(run.Name, "Subclasses", subclasses, ValueKind.Count);
            table.Add(run.Name, "Default mixture", run.Defaults.OverallAccuracy, ValueKind.Percent);
            if (run is { Features: 30, Share: 0.2 })
                table.AddText(run.Name, "Published", "87.6% / 94.0%");
        }
    }

    private static void RecordSubclasses(Bench bench, Comparison[] comparisons)
    {
        foreach (Comparison run in comparisons)
        {
            ResultTable table = bench.Table(
                $"Subclasses of each class, on {run.Features} features",
                "Class",
                "By training share, with the paper's settings: at most five.");
            foreach ((ClassAccuracy named, ClassMixture mixture) in
                run.Mixture.Accuracy.Classes.Zip(run.Mixture.Model.Classes))
            {
                table.Add(named.Label, $"{run.Share:0%}", mixture.Components.Count, ValueKind.Count);
            }
        }
    }

    private static byte[] DrawAccuracy(Comparison[] comparisons)
    {
        var lines = new List<(string, IEnumerable<(double, double)>)>();
        foreach (IGrouping<int, Comparison> runs in comparisons.GroupBy(run => run.Features))
        {
            lines.Add((
                $"Mixture, {runs.Key} features",
                runs.Select(run => (100 * run.Share, 100 * run.Mixture.Accuracy.OverallAccuracy))));
            lines.Add((
                $"Quadratic, {runs.Key} features",
                runs.Select(run => (100 * run.Share, 100 * run.Quadratic.OverallAccuracy))));
        }

        return Charts.Lines("Training share (%)", "Overall accuracy (%)", [.. lines]);
    }

    // The paper's maps are of 30 features and a fifth of the labels.
    private static ClassMap Classify(Bench bench, IEstimator<ITransformer> trainer) =>
        bench.ML.MulticlassClassification.ClassifyScene(
            Nwfe(bench, 30).Append(trainer).Fit(bench.Split(0.2).TrainSet),
            bench.Scene,
            new ClassifySceneOptions { Legend = bench.Truth.Legend, CancellationToken = bench.CancellationToken });

    private sealed record Comparison(
        int Features,
        double Share,
        AccuracyAssessment Quadratic,
        Trial<GaussianMixtureModel> Mixture,
        AccuracyAssessment Defaults)
    {
        public string Name => $"{Features}, {Share:0%}";
    }
}
