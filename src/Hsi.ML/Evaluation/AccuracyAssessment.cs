namespace Hsi.ML.Evaluation;

/// <summary>The accuracy figures of remote sensing. Every row counts, also one that could not be classified.</summary>
public sealed class AccuracyAssessment
{
    /// <param name="labels">The label of each class.</param>
    /// <param name="counts">Truth by prediction, plus a row for unknown labels and a column for unclassified.</param>
    /// <param name="logLoss">The mean loss.</param>
    internal AccuracyAssessment(string[] labels, long[][] counts, double logLoss)
    {
        int n = labels.Length;
        long[] actual = [.. counts.Select(row => row.Sum())];
        long[] predicted = [.. Enumerable.Range(0, n + 1).Select(column => counts.Sum(row => row[column]))];
        RowCount = actual.Sum();
        UnknownLabelCount = actual[n];
        UnclassifiedCount = predicted[n];
        LogLoss = logLoss;
        ConfusionCounts = [.. counts[..n].Select(row => Array.AsReadOnly(row[..n]))];
        Classes =
        [
            .. labels.Select((label, c) => new ClassAccuracy(
                label, actual[c], (double)counts[c][c] / actual[c], (double)counts[c][c] / predicted[c])),
        ];

        ClassAccuracy[] tested = [.. Classes.Where(c => c.Count > 0)];
        AverageAccuracy = tested.Sum(c => c.ProducersAccuracy) / (tested.Length + Math.Sign(UnknownLabelCount));
        OverallAccuracy = (double)Enumerable.Range(0, n).Sum(c => counts[c][c]) / RowCount;
        double chance = Enumerable.Range(0, n).Sum(c => (double)actual[c] / RowCount * predicted[c] / RowCount);
        Kappa = chance < 1 ? (OverallAccuracy - chance) / (1 - chance) : 1;
    }

    /// <summary>The share of all rows that were right.</summary>
    public double OverallAccuracy { get; }

    /// <summary>
    /// The mean producer's accuracy of the classes that have test rows. Rows with an unknown label count together
    /// as one more class, with an accuracy of 0.
    /// </summary>
    public double AverageAccuracy { get; }

    /// <summary>Cohen's kappa: 1 for perfect agreement, 0 for what chance would give.</summary>
    public double Kappa { get; }

    /// <summary>The mean of -ln(score of the true class) over the classified rows with a known label.</summary>
    public double LogLoss { get; }

    /// <summary>The number of rows assessed.</summary>
    public long RowCount { get; }

    /// <summary>The number of rows with a score that is not finite. Each is an error.</summary>
    public long UnclassifiedCount { get; }

    /// <summary>The number of rows whose label is missing or was not seen in training. Each is an error.</summary>
    public long UnknownLabelCount { get; }

    /// <summary>The classes, in the order of the score's slots.</summary>
    public IReadOnlyList<ClassAccuracy> Classes { get; }

    /// <summary>The number of rows by <c>[true class][predicted class]</c>, as in <see cref="Classes"/>.</summary>
    public IReadOnlyList<IReadOnlyList<long>> ConfusionCounts { get; }
}
