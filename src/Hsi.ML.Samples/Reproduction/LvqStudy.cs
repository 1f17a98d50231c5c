using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Spectre.Console;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>GRLVQ against GRLVQI: accuracy, convergence and the use of prototypes (the paper's table V).</summary>
internal static class LvqStudy
{
    /// <summary>The share that both papers of Mendenhall and Merényi train on.</summary>
    public const double TrainShare = 2.0 / 3;

    private const float LeastRelevance = 0.001f;
    private const double SettledWithin = 0.01;

    public static void Run(Bench bench)
    {
        Table table = Tables.Create(
            "Method", "Overall", "Average", "Features", "Unused", "Train error", "Settles at", "Published");
        void Add<TOptions>(
            string name, DataSplit split, Func<TOptions, SpectralTrainer<LvqModel>> trainer, TOptions options,
            string published = "-")
            where TOptions : LvqOptions
        {
            Trial<LvqModel> trial = bench.Test(name, split, trainer, options);
            LvqModel model = trial.Model;
            table.AddTexts(
                name,
                trial.Overall,
                trial.Average,
                $"{FeaturesUsed(model)}",
                $"{model.Prototypes.Count(prototype => prototype.Wins == 0)} of {model.Prototypes.Count}",
                Tables.Percent(model.History[^1].ErrorRate),
                $"{StepsToSettle(model.History) / 1000}k",
                published);
        }

        DataSplit raw = bench.Split(TrainShare);
        DataSplit plain = bench.Normalize(raw, scaleByNoise: false), scaled = bench.Normalize(raw, scaleByNoise: true);
        GrlvqiTrainer.Options noConscience = GrlvqiTrainer.Options.Paper();
        noConscience.UseConscience = false;

        Add("GRLVQ, paper", plain, bench.Trainers.Grlvq, GrlvqTrainer.Options.Paper(), "95.1% (83)");
        Add("GRLVQI, paper, no conscience", plain, bench.Trainers.Grlvqi, noConscience);
        Add("GRLVQI, paper", plain, bench.Trainers.Grlvqi, GrlvqiTrainer.Options.Paper(), "97.0% (81)");
        Add("GRLVQ, defaults", scaled, bench.Trainers.Grlvq, new GrlvqTrainer.Options());
        Add("GRLVQI, defaults", scaled, bench.Trainers.Grlvqi, new GrlvqiTrainer.Options());
        bench.Print(
            table,
            "Trained on two thirds. The defaults scale by noise first. Unused counts prototypes that win no pixel.",
            "Settles at is the step where the running training error first comes within a point of its lowest.",
            "Published is average accuracy (features) on 23 classes of Lunar Crater, another scene.");
    }

    /// <summary>Counts features as both papers do.</summary>
    public static int FeaturesUsed(LvqModel model) => model.Relevances.Count(relevance => relevance >= LeastRelevance);

    private static long StepsToSettle(IReadOnlyList<LvqProgress> history)
    {
        double lowest = history.Min(point => point.ErrorRate);
        return history.First(point => point.ErrorRate <= lowest + SettledWithin).Steps;
    }
}
