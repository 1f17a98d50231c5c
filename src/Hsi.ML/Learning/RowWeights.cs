namespace Hsi.ML.Learning;

/// <summary>How much each training row matters. Without given weights or balancing, every value is exactly 1.</summary>
internal sealed class RowWeights
{
    // So many draws for each row let a row of an eighth of the mean weight still be drawn.
    private const int DrawsPerRow = 8;

    private readonly int[] _labels;
    private readonly int[][] _rowsOfClass;
    private readonly double[] _classCounts;
    private readonly double[] _classFactors;

    public RowWeights(int[] labels, int[][] rowsOfClass, double[]? counts, bool isBalanced)
    {
        _labels = labels;
        _rowsOfClass = rowsOfClass;
        Counts = counts;
        IsBalanced = isBalanced;
        _classCounts = Array.ConvertAll(rowsOfClass, rows => rows.Sum(CountOf));
        Total = _classCounts.Sum();
        double share = Total / _classCounts.Count(count => count > 0);
        _classFactors = Array.ConvertAll(_classCounts, count => isBalanced && count > 0 ? share / count : 1);
    }

    /// <summary>The number of rows that each stands for, before balancing; null if none were given.</summary>
    public double[]? Counts { get; }

    public bool IsBalanced { get; }

    public bool AreUnit => Counts is null && !IsBalanced;

    /// <summary>The sum of the weights, which balancing does not change.</summary>
    public double Total { get; }

    public double Mean => Total / _labels.Length;

    public double this[int row] => CountOf(row) * _classFactors[_labels[row]];

    /// <summary>Scales weights up to a mean of one if it is less, as no row is less evidence than a row.</summary>
    public static double[] AsCounts(double[] weights)
    {
        double mean = Math.Min(1, weights.Average());
        return Array.ConvertAll(weights, weight => weight / mean);
    }

    public double CountOf(int row) => Counts?[row] ?? 1;

    public double OfClass(int label) => _classCounts[label] * _classFactors[label];

    /// <summary>The counts of a class's rows, for estimates within it, which balancing must not make surer.</summary>
    public double[]? Within(int label) =>
        Counts is null ? null : AsCounts(Array.ConvertAll(_rowsOfClass[label], CountOf));

    /// <summary>As many draws from a class as it has rows, each row in proportion to its weight.</summary>
    public int[] Resample(int label) => Counts is null ? _rowsOfClass[label] : Draw(label, _rowsOfClass[label].Length);

    /// <summary>One pass of online learning, which holds each row about in proportion to its weight.</summary>
    /// <param name="balance">From 0 to 1: how far the classes are brought to the same share.</param>
    public int[] Pass(double balance)
    {
        int[] classes = [.. Enumerable.Range(0, _rowsOfClass.Length).Where(label => _rowsOfClass[label].Length > 0)];
        double[] shares = Array.ConvertAll(classes, label => Math.Pow(OfClass(label), 1 - balance));
        double scale = (double)DrawsPerRow * _labels.Length / shares.Sum();
        return [.. classes.SelectMany((label, i) => Draw(label, (int)Math.Ceiling(scale * shares[i])))];
    }

    // Evenly spaced points along the running sum of the weights.
    private int[] Draw(int label, int count)
    {
        int[] rows = _rowsOfClass[label];
        int[] drawn = new int[count];
        int member = 0;
        double reached = CountOf(rows[0]);
        for (int i = 0; i < count; i++)
        {
            double point = (i + 0.5) / count * _classCounts[label];
            while (reached < point && member < rows.Length - 1)
            {
                member++;
                reached += CountOf(rows[member]);
            }

            drawn[i] = rows[member];
        }

        return drawn;
    }
}
