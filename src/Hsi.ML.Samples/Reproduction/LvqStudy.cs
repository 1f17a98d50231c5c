using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Microsoft.ML;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>GRLVQI against GRLVQ, LVQ2.1 and the SOM hybrid (the paper's tables IV and V, figures 7 and 9).</summary>
internal static class LvqStudy
{
    /// <summary>The share that both papers of Mendenhall and Merényi train on.</summary>
    public const double TrainShare = 2.0 / 3;

    private const float LeastRelevance = 0.001f;
    private const double SettledWithin = 0.01;
    private const int CurveStride = 4;
    private const int RelevanceRuns = 3;

    public static void Run(Bench bench)
    {
        ResultTable table = bench.Table(
            "GRLVQI against its relatives",
            "Method",
            "Trained on two thirds. The defaults scale by noise first. Unused counts prototypes that win no pixel.",
            "Settles is the thousands of steps until average test accuracy first comes within a point of its highest.",
            "Published is average accuracy (features) on 23 classes of Lunar Crater, another scene.");
        DataSplit raw = bench.Split(TrainShare);
        DataSplit plain = bench.Normalize(raw, scaleByNoise: false);
        LvqModel grlvqi = RunAsInPaper(bench, table, plain);

        const string Hybrid = "SOM hybrid, paper";
        var hybrid = bench.Test(Hybrid, plain, bench.Trainers.SomHybrid, SomHybridTrainer.Options.Paper());
        AddAccuracy(table, Hybrid, hybrid.Accuracy);
        table.AddText(Hybrid, "Published", "92.1% (194)");

        DataSplit scaled = bench.Normalize(raw, scaleByNoise: true);
        Test(bench, table, "LVQ2.1, defaults", scaled, bench.Trainers.Lvq21, new Lvq21Trainer.Options());
        Test(bench, table, "GRLVQ, defaults", scaled, bench.Trainers.Grlvq, new GrlvqTrainer.Options());
        Test(bench, table, "GRLVQI, defaults", scaled, bench.Trainers.Grlvqi, new GrlvqiTrainer.Options());

        bench.Figure("grlvqi-relevances.png", () => DrawRelevances(bench, raw, grlvqi));
    }

    /// <summary>Counts features as both papers do.</summary>
    public static int FeaturesUsed(LvqModel model) => model.Relevances.Count(relevance => relevance >= LeastRelevance);

    /// <summary>Runs each learner with the published settings, draws their curves and gives GRLVQI's model.</summary>
    private static LvqModel RunAsInPaper(Bench bench, ResultTable table, DataSplit split)
    {
        var curves = new List<(string Name, IEnumerable<(double X, double Y)> Points)>();
        LvqModel Follow<TOptions>(
            string name, Func<TOptions, SpectralTrainer<LvqModel>> trainer, TOptions options, string published = "-")
            where TOptions : LvqOptions
        {
            options.KeepSnapshots = true;
            SpectralPredictionTransformer<LvqModel> fitted = Test(bench, table, name, split, trainer, options);
            (long Steps, double Accuracy)[] curve = LearningCurve(bench, fitted, split.TestSet);
            double highest = curve.Max(point => point.Accuracy);
            long settled = curve.First(point => point.Accuracy >= highest - SettledWithin).Steps;
            table.Add(name, "Settles", settled / 1000.0, ValueKind.Count);
            table.AddText(name, "Published", published);
            curves.Add((name, curve.Select(point => (point.Steps / 1000.0, 100 * point.Accuracy))));
            return fitted.Model;
        }

        GrlvqiTrainer.Options noConscience = GrlvqiTrainer.Options.Paper();
        noConscience.UseConscience = false;
        Follow("LVQ2.1, paper", bench.Trainers.Lvq21, Lvq21Trainer.Options.Paper());
        Follow("GRLVQ, paper", bench.Trainers.Grlvq, GrlvqTrainer.Options.Paper(), "95.1% (83)");
        Follow("GRLVQI, paper, no conscience", bench.Trainers.Grlvqi, noConscience);
        LvqModel grlvqi = Follow("GRLVQI, paper", bench.Trainers.Grlvqi, GrlvqiTrainer.Options.Paper(), "97.0% (81)");
        bench.Figure(
            "grlvqi-learning.png", () => Charts.Lines("Steps (thousands)", "Average test accuracy (%)", [.. curves]));
        return grlvqi;
    }

    private static SpectralPredictionTransformer<LvqModel> Test<TOptions>(
        Bench bench,
        ResultTable table,
        string name,
        DataSplit split,
        Func<TOptions, SpectralTrainer<LvqModel>> trainer,
        TOptions options)
        where TOptions : LvqOptions
    {
        var fitted = bench.Track(name, progress => trainer(bench.Configure(options, progress)).Fit(split.TrainSet));
        AddAccuracy(table, name, bench.ML.MulticlassClassification.AssessAccuracy(fitted.Transform(split.TestSet)));
        table.Add(name, "Features", FeaturesUsed(fitted.Model), ValueKind.Count);
        table.Add(name, "Unused", fitted.Model.Prototypes.Count(prototype => prototype.Wins == 0), ValueKind.Count);
        return fitted;
    }

    private static void AddAccuracy(ResultTable table, string name, AccuracyAssessment accuracy)
    {
        table.Add(name, "Overall", accuracy.OverallAccuracy, ValueKind.Percent);
        table.Add(name, "Average", accuracy.AverageAccuracy, ValueKind.Percent);
    }

    // The snapshots are scored after learning has ended, so the test pixels cannot steer it.
    private static (long Steps, double Accuracy)[] LearningCurve(
        Bench bench, SpectralPredictionTransformer<LvqModel> fitted, IDataView testSet) =>
    [
        .. fitted.GetSnapshots().Chunk(CurveStride).Select(snapshots => snapshots[^1]).Select(snapshot => (
            snapshot.Model.History[^1].Steps,
            bench.ML.MulticlassClassification.AssessAccuracy(snapshot.Transform(testSet)).AverageAccuracy)),
    ];

    // Only the first seed draws, so the figure fits the further splits that the paper averages over.
    private static byte[] DrawRelevances(Bench bench, DataSplit raw, LvqModel first)
    {
        List<LvqModel> models = [first];
        for (int run = 1; run < RelevanceRuns; run++)
        {
            IDataView labeled = bench.ML.Data.LoadLabeledPixels(bench.Scene, bench.Truth);
            IDataView keyed = bench.ML.Transforms.Conversion.MapValueToKey("Label").Fit(labeled).Transform(labeled);
            DataSplit drawn = bench.ML.Data.StratifiedSplit(keyed, 1 - TrainShare, seed: bench.Seed + run);
            DataSplit split = bench.Normalize(drawn, scaleByNoise: false);
            models.Add(bench.Test("Relevances", split, bench.Trainers.Grlvqi, GrlvqiTrainer.Options.Paper()).Model);
        }

        double[] mean = [.. first.Relevances.Select((_, band) => models.Average(model => model.Relevances[band]))];
        IDataView rows = bench.ML.Transforms.Conversion.MapKeyToValue("Label")
            .Fit(raw.TrainSet).Transform(raw.TrainSet);
        return Charts.Spectra(ClassSpectra.Of(bench.ML, rows, bench.Truth.Legend), mean);
    }
}
