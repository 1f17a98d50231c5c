using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Orders the features so that a Gaussian's distance to foreign rows grows early.</summary>
internal static class FeatureOrder
{
    // Each choice costs the square of the features, and the first ones gain the most.
    private const int MostChosen = 256;

    /// <summary>
    /// Takes the feature whose residual, given those before it, is largest in foreign rows relative to the own.
    /// </summary>
    /// <param name="own">The Gaussian's covariance. It is overwritten.</param>
    /// <param name="foreign">The second moments of all rows about the Gaussian's mean. They are overwritten.</param>
    public static int[] Find(RowMatrix<double> own, RowMatrix<double> foreign)
    {
        int[] order = [.. Enumerable.Range(0, own.Rows)];
        double Gain(int place) => foreign[order[place], order[place]] / own[order[place], order[place]];
        for (int next = 0; next < Math.Min(order.Length, MostChosen); next++)
        {
            int best = Enumerable.Range(next, order.Length - next).MaxBy(Gain);
            (order[next], order[best]) = (order[best], order[next]);
            TakeOut(order[next], order.AsSpan(next + 1), own, foreign);
        }

        return order;
    }

    // Both matrices become those of the residuals of the Gaussian's own regression on the chosen feature.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeOut(int chosen, ReadOnlySpan<int> rest, RowMatrix<double> own, RowMatrix<double> foreign)
    {
        Span<Vector<double>> ownChosen = Lanes(own, chosen), foreignChosen = Lanes(foreign, chosen);
        foreach (int feature in rest)
        {
            double slope = own[chosen, feature] / own[chosen, chosen];
            double cross = (slope * foreign[chosen, chosen] - foreign[chosen, feature]) / own[chosen, chosen];
            Span<Vector<double>> ownRow = Lanes(own, feature), foreignRow = Lanes(foreign, feature);
            for (int i = 0; i < ownRow.Length; i++)
            {
                ownRow[i] -= slope * ownChosen[i];
                foreignRow[i] += cross * ownChosen[i] - slope * foreignChosen[i];
            }
        }
    }

    private static Span<Vector<double>> Lanes(RowMatrix<double> matrix, int row) =>
        MemoryMarshal.Cast<double, Vector<double>>(matrix.Slice(row, 1).Storage);
}
