using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Spectre.Console;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>The mixture against one Gaussian a class, by features and training share (the paper's figure 2).</summary>
internal static class MixtureStudy
{
    private static readonly int[] FeatureCounts = [10, 20, 30];
    private static readonly double[] TrainShares = [0.01, 0.1, 0.2, 0.5];

    public static void Run(Bench bench)
    {
        Table table = Tables.Create(
            "NWFE features", "Training share", "Quadratic", "Mixture", "Subclasses", "Default mixture", "Published");
        foreach (int features in FeatureCounts)
        {
            foreach (double share in TrainShares)
                table.AddTexts(Compare(bench, features, share));
        }

        bench.Print(
            table,
            "Overall accuracy, with the paper's settings except for the default mixture. Subclasses is a total.",
            "Published is quadratic / mixture on the Purdue campus, another scene; the paper only plots the rest.");
    }

    private static string[] Compare(Bench bench, int features, double share)
    {
        string setting = $"{features} features, {share:0%} for training";
        DataSplit split = bench.Track($"NWFE, {setting}", progress => bench.Apply(
            bench.Split(share),
            bench.ML.Transforms.ProjectNwfe(bench.Configure(new NwfeEstimator.Options { Rank = features }, progress))));
        Trial<GaussianMixtureModel> quadratic = bench.Test(
            $"Quadratic, {setting}",
            split,
            bench.Trainers.GaussianMaximumLikelihood,
            GaussianMaximumLikelihoodTrainer.Options.Paper());
        Trial<GaussianMixtureModel> mixture = bench.Test(
            $"Mixture, {setting}", split, bench.Trainers.GaussianMixture, GaussianMixtureTrainer.Options.Paper());
        Trial<GaussianMixtureModel> defaults = bench.Test(
            $"Default mixture, {setting}", split, bench.Trainers.GaussianMixture, new GaussianMixtureTrainer.Options());
        return
        [
            $"{features}",
            $"{share:0%}",
            quadratic.Overall,
            mixture.Overall,
            $"{mixture.Model.Classes.Sum(mixed => mixed.Components.Count)}",
            defaults.Overall,
            (features, share) is (30, 0.2) ? "87.6% / 94.0%" : "-",
        ];
    }
}
