using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>Nearest-mean clustering, which starts prototypes and mixture components.</summary>
internal static class KMeans
{
    /// <summary>Picks starting centres by k-means++ (Arthur and Vassilvitskii, 2007).</summary>
    public static RowMatrix<float> Seed(
        RowMatrix<float> rows, int count, Random random, CancellationToken token = default)
    {
        int[] chosen = new int[count];
        double[] distances = [.. Enumerable.Repeat(double.PositiveInfinity, rows.Rows)];
        int next = random.Next(rows.Rows);
        for (int centre = 0; centre < count; centre++)
        {
            token.ThrowIfCancellationRequested();
            chosen[centre] = next;
            for (int row = 0; row < rows.Rows; row++)
            {
                double distance = TensorPrimitives.Distance(rows[row], rows[next]);
                distances[row] = Math.Min(distances[row], distance * distance);
            }

            double remaining = random.NextDouble() * distances.Sum();
            for (next = 0; next < rows.Rows - 1 && remaining >= distances[next]; next++)
                remaining -= distances[next];
        }

        return rows.Gather(chosen);
    }

    /// <summary>Moves the centres in place by Lloyd's algorithm and returns each row's cluster.</summary>
    public static int[] Refine(
        RowMatrix<float> rows, RowMatrix<float> centres, int maximumIterations, CancellationToken token = default)
    {
        int[] clusters = new BlockDistances(centres).Nearest(rows).Points;
        for (int iteration = 0; iteration < maximumIterations; iteration++)
        {
            token.ThrowIfCancellationRequested();
            int[] counts = new int[centres.Rows];
            for (int row = 0; row < rows.Rows; row++)
            {
                Span<float> centre = centres[clusters[row]];
                TensorPrimitives.Lerp(centre, rows[row], 1f / ++counts[clusters[row]], centre);
            }

            int[] previous = clusters;
            clusters = new BlockDistances(centres).Nearest(rows).Points;
            if (clusters.AsSpan().SequenceEqual(previous))
                break;
        }

        return clusters;
    }
}
