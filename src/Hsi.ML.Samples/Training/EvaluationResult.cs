using System.Diagnostics;
using Hsi.ML.Evaluation;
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

    public double OverallAccuracy => _trials.Average(trial => trial.Accuracy.OverallAccuracy);

    public double AverageAccuracy => _trials.Average(trial => trial.Accuracy.AverageAccuracy);

    public double Kappa => _trials.Average(trial => trial.Accuracy.Kappa);

    public double LogLoss => _trials.Average(trial => trial.Accuracy.LogLoss);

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

    public static EvaluationResult Measure(Method method, SplitPlan plan, FitSettings fit, IProgress<double> progress)
    {
        return new([.. plan.Splits.Select(RunTrial)]);

        Trial RunTrial(DataSplit split, int index)
        {
            var share = new ProgressRelay(fraction => progress.Report((index + fraction) / plan.Splits.Count));
            var clock = Stopwatch.StartNew();
            TransformerChain<ITransformer> model = method.Fit(split.TrainSet, fit, share);
            TimeSpan trainTime = clock.Elapsed;
            IDataView scored = model.Transform(split.TestSet);
            AccuracyAssessment accuracy = fit.ML.MulticlassClassification.AssessAccuracy(scored);
            return new Trial(model, accuracy, trainTime, clock.Elapsed - trainTime);
        }
    }

    private static IEnumerable<ClassTally> Tally(AccuracyAssessment accuracy) =>
        accuracy.Classes.Select((c, slot) =>
        {
            // Unlike the confusion counts, user's accuracy includes the rows of classes that training never saw.
            long right = accuracy.ConfusionCounts[slot][slot];
            double predicted = right > 0 ? right / c.UsersAccuracy : accuracy.ConfusionCounts.Sum(row => row[slot]);
            return new ClassTally(c.Label, c.Count, (long)Math.Round(predicted), right);
        });

    private sealed record Trial(
        TransformerChain<ITransformer> Model, AccuracyAssessment Accuracy, TimeSpan TrainTime, TimeSpan ScoreTime);

    private sealed record ClassTally(string Label, long Tested, long Predicted, long Right);
}
