using MathNet.Numerics.Statistics;

namespace Hsi.ML.Evaluation;

/// <summary>The mean and spread of a figure over several runs.</summary>
/// <param name="Mean">The mean, in which every run counts alike.</param>
/// <param name="StandardDeviation">The sample standard deviation; NaN for a single run.</param>
public readonly record struct MeanAndSpread(double Mean, double StandardDeviation);

/// <summary>The accuracy of one method over folds or repeated splits.</summary>
public sealed class AccuracySummary
{
    /// <summary>Summarises assessments.</summary>
    /// <param name="runs">One assessment for each split, at least one.</param>
    public AccuracySummary(IEnumerable<AccuracyAssessment> runs)
    {
        ArgumentNullException.ThrowIfNull(runs);
        Runs = [.. runs];
        if (Runs.Count == 0)
            throw new ArgumentException("There are no runs to summarise.", nameof(runs));
    }

    /// <summary>The assessments, in the order of their splits.</summary>
    public IReadOnlyList<AccuracyAssessment> Runs { get; }

    /// <inheritdoc cref="AccuracyAssessment.OverallAccuracy"/>
    public MeanAndSpread OverallAccuracy => Summarize(run => run.OverallAccuracy);

    /// <inheritdoc cref="AccuracyAssessment.AverageAccuracy"/>
    public MeanAndSpread AverageAccuracy => Summarize(run => run.AverageAccuracy);

    /// <inheritdoc cref="AccuracyAssessment.Kappa"/>
    public MeanAndSpread Kappa => Summarize(run => run.Kappa);

    /// <inheritdoc cref="AccuracyAssessment.LogLoss"/>
    public MeanAndSpread LogLoss => Summarize(run => run.LogLoss);

    private MeanAndSpread Summarize(Func<AccuracyAssessment, double> figure) =>
        new(Runs.Average(figure), Runs.Select(figure).StandardDeviation());
}
