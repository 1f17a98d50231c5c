using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

/// <summary>
/// Grassberger and Procaccia's estimate: the share of pairs within r grows as r to the power of the dimension.
/// </summary>
internal static class CorrelationDimension
{
    // Smaller radii see the noise, and larger ones the data's borders and curvature.
    private const double LeastShare = 0.001, MostShare = 0.02;
    private const int Radii = 12, LeastPairs = 20;

    public static double Estimate(RowMatrix<float> rows)
    {
        var distances = new List<float>();
        for (int i = 0; i < rows.Rows; i++)
        {
            for (int j = 0; j < i; j++)
                distances.Add(TensorPrimitives.Distance(rows[i], rows[j]));
        }

        distances.RemoveAll(distance => distance == 0);
        if (distances.Count < 10 * LeastPairs)
        {
            throw new InvalidOperationException(
                "Estimating the intrinsic dimension needs more than twenty distinct rows.");
        }

        distances.Sort();
        double first = Math.Max(LeastPairs, LeastShare * distances.Count);
        double last = Math.Max(5 * first, MostShare * distances.Count);
        int[] counts = [.. Enumerable.Range(0, Radii)
            .Select(i => (int)Presentation.Decay(first, last, i / (Radii - 1.0)))];

        // The counts are exact and the radii are what is measured, so the radii are regressed on the counts.
        double[] logCounts = Array.ConvertAll(counts, count => Math.Log(count));
        double[] logRadii = Array.ConvertAll(counts, count => Math.Log(distances[count - 1]));
        return 1 / MathNet.Numerics.Fit.Line(logCounts, logRadii).B;
    }
}
