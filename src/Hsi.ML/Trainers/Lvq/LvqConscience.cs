using System.Runtime.CompilerServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// DeSieno's conscience within each class: the bias γ(1/P − F) picks the winner but plays no part in the update.
/// As 1/P is the same throughout a class, a handicap of γF on each prototype's distance picks the same winner.
/// </summary>
internal sealed class LvqConscience
{
    private readonly RowMatrix<float> _prototypes;
    private readonly RowMatrix<float> _equalWeights;
    private readonly float[] _frequencies;
    private readonly float[] _handicaps;
    private readonly float[] _distances;

    /// <param name="prototypes">The prototypes, class by class.</param>
    /// <param name="counts">The number of prototypes of each class.</param>
    /// <param name="featureWeight">The weight of every feature in the unweighted distance.</param>
    public LvqConscience(RowMatrix<float> prototypes, int[] counts, float featureWeight)
    {
        _prototypes = prototypes;
        _equalWeights = new RowMatrix<float>(1, prototypes.Columns);
        _equalWeights[0].Fill(featureWeight);
        _frequencies = [.. counts.SelectMany(count => Enumerable.Repeat(1f / count, count))];
        _handicaps = new float[counts.Max()];
        _distances = new float[counts.Max()];
    }

    /// <summary>Finds the winners of a sample whose class has the given prototypes, and counts the win.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Winners Find(
        WinnerSearch search,
        in RowMatrix<float> sample,
        int first,
        int count,
        ConscienceDistance distance,
        LvqStage stage)
    {
        Span<float> frequencies = _frequencies.AsSpan(first, count), handicaps = _handicaps.AsSpan(0, count);
        float strength = stage.ConscienceStrength, memory = 1 - stage.ConscienceRate;
        for (int i = 0; i < frequencies.Length; i++)
        {
            handicaps[i] = strength * frequencies[i];

            // The floor keeps an idle prototype's frequency out of the slow subnormal range.
            frequencies[i] = float.MaxNative(frequencies[i] * memory, 1e-20f);
        }

        int? chosen = null;
        if (distance == ConscienceDistance.Unweighted)
        {
            chosen = first + UnweightedWinner(sample, first, handicaps);
            handicaps.Clear();
        }

        Winners winners = search.Find(sample, first, handicaps, chosen);
        _frequencies[winners.Own] += stage.ConscienceRate;
        return winners;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int UnweightedWinner(in RowMatrix<float> sample, int first, ReadOnlySpan<float> handicaps)
    {
        Span<float> distances = _distances.AsSpan(0, handicaps.Length);
        WeightedDistances.Compute(sample, _equalWeights, _prototypes.Slice(first, handicaps.Length), distances);
        int winner = 0;
        float lowest = float.PositiveInfinity;
        for (int i = 0; i < distances.Length; i++)
        {
            float handicapped = distances[i] + handicaps[i];
            if (handicapped < lowest)
            {
                winner = i;
                lowest = handicapped;
            }
        }

        return winner;
    }
}
