using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Reporting;

/// <summary>The test rows whose top score lies in a range: their mean score, and the share that was right.</summary>
internal sealed record ConfidenceBin(double From, double To, long Count, double Confidence, double Accuracy);

/// <summary>Sets a model's confidence against how often it is right.</summary>
internal static class Reliability
{
    // Most rows of a good model lie above 0.9, so that range is divided further.
    private static readonly double[] Edges = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99, 1];

    /// <summary>The bins that have rows. An unclassified row has no confidence, and is in none.</summary>
    public static ConfidenceBin[] Measure(IEnumerable<IDataView> scoredSets) => Bin(scoredSets.SelectMany(rows => rows
        .GetColumn<float[]>("Score")
        .Zip(rows.GetColumn<uint>("Label"), rows.GetColumn<uint>("PredictedLabel"))
        .Where(row => row.First.All(float.IsFinite))
        .Select(row => ((double)row.First.Max(), row.Second != 0 && row.Second == row.Third))));

    public static ConfidenceBin[] Bin(IEnumerable<(double Confidence, bool IsRight)> rows) =>
    [
        .. rows
            .GroupBy(row => Math.Clamp(Array.FindLastIndex(Edges, edge => edge <= row.Confidence), 0, Edges.Length - 2))
            .OrderBy(bin => bin.Key)
            .Select(bin => new ConfidenceBin(
                Edges[bin.Key],
                Edges[bin.Key + 1],
                bin.Count(),
                bin.Average(row => row.Confidence),
                bin.Average(row => row.IsRight ? 1.0 : 0))),
    ];
}
