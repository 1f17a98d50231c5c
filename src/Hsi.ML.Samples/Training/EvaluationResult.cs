using System.Diagnostics;
using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Training;

/// <summary>How a method did on some splits. Scores and times are means; counts and classes are pooled.</summary>
internal sealed class EvaluationResult
{
    private readonly Trial[] _trials;

    private EvaluationResult(Trial[] trials) => _trials = trials;

    public TransformerChain<ITransformer> FirstModel => _trials[0].Model;

    public AccuracySummary Summary => new(_trials.Select(trial => trial.Accuracy));

    /// <summary>The scored test sets of the first repeat, in which no row occurs twice.</summary>
    public IEnumerable<IDataView> ScoredOnce => _trials.Where(trial => trial.Repeat == 0).Select(trial => trial.Scored);

    public double TrainSeconds => _trials.Average(trial => trial.TrainTime.TotalSeconds);

    public double ScoreSeconds => _trials.Average(trial => trial.ScoreTime.TotalSeconds);

    public long TestCount => _trials.Sum(trial => trial.Accuracy.RowCount);

    public long UnclassifiedCount => _trials.Sum(trial => trial.Accuracy.UnclassifiedCount);

    public long UnknownLabelCount => _trials.Sum(trial => trial.Accuracy.UnknownLabelCount);

    public IEnumerable<ClassAccuracy> Classes => _trials
        .SelectMany(trial => Tally(trial.Accuracy))
        .GroupBy(tally => tally.Label, (label, tallies) =>
        {
            long tested = tallies.Sum(tally => tally.Tested);
            double right = tallies.Sum(tally => tally.Right);
            return new ClassAccuracy(label, tested, right / tested, right / tallies.Sum(tally => tally.Predicted));
        });

    public static EvaluationResult Measure(
        string method, SplitPlan plan, FitSettings fit, IProgress<double> progress, LabeledImage? image = null)
    {
        return new([.. plan.Runs.Select((run, index) => RunTrial(run.Split, run.Repeat, index))]);

        Trial RunTrial(DataSplit split, int repeat, int index)
        {
            var share = new ProgressRelay(fraction => progress.Report((index + fraction) / plan.Runs.Count));
            var clock = Stopwatch.StartNew();
            TransformerChain<ITransformer> model = fit.ForRepeat(repeat).Recipe(method, share).Fit(split.TrainSet);
            TimeSpan trainTime = clock.Elapsed;
            MulticlassClassificationCatalog catalog = fit.ML.MulticlassClassification;
            IDataView scored = model.Transform(split.TestSet);
            if (image?.Filter is { } filter)
                scored = catalog.SmoothScores(model, image.Scene, scored, filter, fit.SceneOptions());
            AccuracyAssessment accuracy = catalog.AssessAccuracy(scored);
            return new Trial(repeat, model, scored, accuracy, trainTime, clock.Elapsed - trainTime);
        }
    }

    public Dictionary<(string Truth, string Prediction), long> CountConfusions() => _trials
        .Select(trial => trial.Accuracy)
        .SelectMany(run => run.ConfusionCounts.SelectMany((row, truth) => row.Select((count, prediction) =>
            (Labels: (run.Classes[truth].Label, run.Classes[prediction].Label), Count: count))))
        .AggregateBy(cell => cell.Labels, 0L, (sum, cell) => sum + cell.Count)
        .ToDictionary();

    private static IEnumerable<ClassTally> Tally(AccuracyAssessment accuracy) =>
        accuracy.Classes.Select((c, slot) =>
        {
            // Unlike the confusion counts, user's accuracy includes the rows of classes that training never saw.
            long right = accuracy.ConfusionCounts[slot][slot];
            double predicted = right > 0 ? right / c.UsersAccuracy : accuracy.ConfusionCounts.Sum(row => row[slot]);
            return new ClassTally(c.Label, c.Count, (long)Math.Round(predicted), right);
        });

    private sealed record Trial(
        int Repeat,
        TransformerChain<ITransformer> Model,
        IDataView Scored,
        AccuracyAssessment Accuracy,
        TimeSpan TrainTime,
        TimeSpan ScoreTime);

    private sealed record ClassTally(string Label, long Tested, long Predicted, long Right);
}
