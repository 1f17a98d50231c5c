using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>The prototypes that a sample moves, and their distances from it.</summary>
/// <param name="Own">The winner of the sample's class, which a conscience may have picked.</param>
/// <param name="OwnDistance">The distance to it.</param>
/// <param name="NearestDistance">The distance to the nearest of the sample's class.</param>
/// <param name="Rival">The nearest of another class.</param>
/// <param name="RivalDistance">The distance to it; infinite if there is no other class.</param>
internal readonly record struct Winners(
    int Own, float OwnDistance, float NearestDistance, int Rival, float RivalDistance)
{
    public bool IsMisclassified => NearestDistance >= RivalDistance;
}

/// <summary>
/// Finds the winners that measuring every distance would find, but measures few. The prototypes with the least
/// <see cref="DistanceBounds"/> are measured first, and then only those whose bounds do not already exceed that.
/// </summary>
internal sealed class WinnerSearch
{
    private const int SearchesPerTuning = 1024;
    private const int FirstFeatureCount = 16;

    // A bound and a distance add the same terms in different orders, so they round differently.
    private const float RoundingRoom = 1.001f;

    private readonly RowMatrix<float> _prototypes;
    private readonly RowMatrix<float> _relevances;
    private readonly DistanceBounds _bounds;
    private readonly int[] _contenders;
    private readonly float[] _distances;
    private readonly int _indexMask;
    private int _searches;
    private long _measured;
    private double _lastCost = double.PositiveInfinity;
    private bool _addsFeatures = true;

    /// <summary>Searches matrices that the caller goes on changing; see <see cref="Follow"/>.</summary>
    public WinnerSearch(RowMatrix<float> prototypes, RowMatrix<float> relevances)
    {
        _prototypes = prototypes;
        _relevances = relevances;
        _bounds = new DistanceBounds(prototypes, relevances);
        _bounds.ChooseFeatures(Math.Min(FirstFeatureCount, prototypes.Columns));
        _contenders = new int[prototypes.Rows + 2];
        _distances = new float[prototypes.Rows + 2];
        _indexMask = (int)BitOperations.RoundUpToPowerOf2((uint)prototypes.Rows) - 1;
    }

    /// <summary>Must be called for each prototype that has moved. The relevances may change unannounced.</summary>
    public void Follow(int prototype) => _bounds.Follow(prototype);

    /// <summary>Finds the winners. Of two that are equally near, the first wins.</summary>
    /// <param name="sample">One row.</param>
    /// <param name="first">The first prototype of the sample's class.</param>
    /// <param name="handicaps">For each prototype of that class, what is added to its distance; not negative.</param>
    /// <param name="chosen">The class's winner, if it is already decided.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Winners Find(in RowMatrix<float> sample, int first, ReadOnlySpan<float> handicaps, int? chosen = null)
    {
        if (++_searches == SearchesPerTuning)
            Tune();

        int end = first + handicaps.Length;
        Span<float> bounds = _bounds.Compute(sample[0]);
        (int own, int rival) = LeastBounds(bounds, first, end);
        own = chosen ?? own;
        _contenders[0] = own;
        _contenders[1] = rival;
        Measure(sample, 0, 2);
        bounds[own] = float.PositiveInfinity;
        bounds[rival] = float.PositiveInfinity;

        int count = AddContenders(bounds, first, end, _distances[0] + handicaps[own - first], _distances[1]);
        Measure(sample, 2, count - 2);
        _measured += count;
        return Pick(count, first, handicaps, chosen is not null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(in RowMatrix<float> sample, int start, int count) => WeightedDistances.ComputeSome(
        sample, _relevances, _prototypes, _contenders.AsSpan(start, count), _distances.AsSpan(start, count));

    // With its prototype's number in place of its last bits, the least bound also says whose it is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Own, int Rival) LeastBounds(ReadOnlySpan<float> bounds, int first, int end)
    {
        Vector<int> none = new(int.MaxValue), own = none, rival = none, indices = Vector<int>.Indices;
        Vector<int> mask = new(_indexMask), from = new(first), to = new(end), all = new(_prototypes.Rows);
        foreach (Vector<int> lanes in MemoryMarshal.Cast<float, Vector<int>>(bounds))
        {
            Vector<int> keys = Vector.AndNot(lanes, mask) | indices;
            Vector<int> isOwn = Vector.AndNot(Vector.LessThan(indices, to), Vector.LessThan(indices, from));
            Vector<int> isRival = Vector.AndNot(Vector.LessThan(indices, all), isOwn);
            own = Vector.Min(own, Vector.ConditionalSelect(isOwn, keys, none));
            rival = Vector.Min(rival, Vector.ConditionalSelect(isRival, keys, none));
            indices += new Vector<int>(Vector<int>.Count);
        }

        return (
            Math.Min(Lanes.Min(own) & _indexMask, end - 1),
            Math.Min(Lanes.Min(rival) & _indexMask, _prototypes.Rows - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddContenders(ReadOnlySpan<float> bounds, int first, int end, float ownLimit, float rivalLimit)
    {
        const int Group = 64;
        Vector<float> ownLimits = new(ownLimit * RoundingRoom + 1e-30f);
        Vector<float> rivalLimits = new(rivalLimit * RoundingRoom + 1e-30f);
        Vector<int> indices = Vector<int>.Indices, from = new(first), to = new(end), all = new(_prototypes.Rows);
        int[] contenders = _contenders;
        int count = 2;
        for (int start = 0; start < bounds.Length; start += Group)
        {
            ReadOnlySpan<float> group = bounds.Slice(start, Math.Min(Group, bounds.Length - start));
            ulong bits = 0;
            int shift = 0;
            foreach (Vector<float> lanes in MemoryMarshal.Cast<float, Vector<float>>(group))
            {
                Vector<int> isOwn = Vector.AndNot(Vector.LessThan(indices, to), Vector.LessThan(indices, from));
                Vector<int> isNear = Vector.LessThan(lanes, Vector.ConditionalSelect(isOwn, ownLimits, rivalLimits));
                bits |= Lanes.Signs(isNear & Vector.LessThan(indices, all)) << shift;
                shift += Vector<int>.Count;
                indices += new Vector<int>(Vector<int>.Count);
            }

            while (bits != 0)
            {
                contenders[count++] = start + BitOperations.TrailingZeroCount(bits);
                bits &= bits - 1;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Winners Pick(int count, int first, ReadOnlySpan<float> handicaps, bool isOwnChosen)
    {
        ReadOnlySpan<int> contenders = _contenders.AsSpan(0, count);
        ReadOnlySpan<float> distances = _distances.AsSpan(0, count);
        int own = contenders[0], rival = contenders[1];
        float ownDistance = distances[0], nearest = ownDistance, rivalDistance = float.PositiveInfinity;
        float lowest = isOwnChosen ? float.NegativeInfinity : ownDistance + handicaps[own - first];
        for (int i = 1; i < contenders.Length; i++)
        {
            int prototype = contenders[i];
            float distance = distances[i];
            if ((uint)(prototype - first) < (uint)handicaps.Length)
            {
                nearest = float.MinNative(nearest, distance);
                float handicapped = distance + handicaps[prototype - first];
                if (handicapped <= lowest && (handicapped < lowest || prototype < own))
                {
                    own = prototype;
                    ownDistance = distance;
                    lowest = handicapped;
                }
            }
            else if (distance <= rivalDistance && (distance < rivalDistance || prototype < rival))
            {
                rival = prototype;
                rivalDistance = distance;
            }
        }

        return new Winners(own, ownDistance, nearest, rival, rivalDistance);
    }

    // More features make the bounds dearer and the contenders fewer. This walks towards the least work, which it
    // counts in terms of a distance. It changes the time that a search takes, and never the winners.
    private void Tune()
    {
        const int FollowCost = 24, ContenderCost = 100;
        int count = _bounds.FeatureCount;
        double contenders = (double)_measured / _searches;
        double cost = (double)count * (_bounds.PaddedCount + FollowCost)
            + contenders * (_prototypes.Columns + ContenderCost);
        if (cost > _lastCost)
            _addsFeatures = !_addsFeatures;
        int change = 1 + count / 8;
        count = Math.Clamp(_addsFeatures ? count + change : count - change, 1, _prototypes.Columns);
        if (count == _bounds.FeatureCount)
            _addsFeatures = !_addsFeatures;
        _bounds.ChooseFeatures(count);
        _lastCost = cost;
        _searches = 0;
        _measured = 0;
    }

    /// <summary>What <see cref="Vector{T}"/> lacks, at each of its widths.</summary>
    private static class Lanes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static ulong Signs(Vector<int> lanes) => Vector<int>.Count switch
        {
            4 => lanes.AsVector128().ExtractMostSignificantBits(),
            8 => lanes.AsVector256().ExtractMostSignificantBits(),
            _ => lanes.AsVector512().ExtractMostSignificantBits(),
        };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int Min(Vector<int> lanes)
        {
            Vector128<int> least = lanes.AsVector128();
            if (Vector<int>.Count > 4)
            {
                Vector256<int> half = Vector<int>.Count == 8
                    ? lanes.AsVector256()
                    : Vector256.Min(lanes.AsVector512().GetLower(), lanes.AsVector512().GetUpper());
                least = Vector128.Min(half.GetLower(), half.GetUpper());
            }

            least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
            return Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1, 0, 3, 2))).ToScalar();
        }
    }
}
