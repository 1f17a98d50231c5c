using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hsi.ML.Transforms;

/// <summary>
/// A wavelet cascade laid out over one scratch array. Each level first sorts its input by phase, with the ends
/// extended, after which every tap of a decimating filter is a contiguous run and whole vectors can be multiplied.
/// </summary>
internal sealed class PolyphasePlan
{
    // No tap reaches further than this many samples of its phase from its output.
    private const int Margin = 3;

    private readonly List<Level> _levels = [];
    private readonly (int Start, int Length)[] _outputs;
    private int _scratchLength;

    /// <param name="bandCount">The length of a spectrum, which lies at the start of the scratch array.</param>
    /// <param name="paddedLength">The length that it is mirrored out to.</param>
    /// <param name="banks">The filters of each level.</param>
    /// <param name="outputs">The subbands and trees to give, in order. The last subband is the low-pass.</param>
    /// <param name="turnsPhase">Whether each output mixes both trees, by <see cref="PhaseTurn"/>.</param>
    public PolyphasePlan(
        int bandCount,
        int paddedLength,
        IReadOnlyList<FilterBank> banks,
        (int Subband, int Tree)[] outputs,
        bool turnsPhase)
    {
        var regions = new Dictionary<(int Subband, int Tree), (int Start, int Length)>();
        int[] input = [.. Enumerable.Range(0, paddedLength).Select(i => Filter.Reflect(i, bandCount))];
        Reserve(bandCount);
        foreach ((int level, FilterBank bank) in banks.Index())
        {
            int step = bank.Low.Step, count = input.Length / step, phaseLength = count + 2 * Margin;
            int phases = Reserve(step * phaseLength);
            Branch Plan(Filter filter, int tree, int subband)
            {
                (double[] taps, int offset) = filter.Trees[tree];
                regions[(subband, tree)] = (Reserve(count), count);
                return new Branch(regions[(subband, tree)].Start, count, [.. taps.Select((tap, k) =>
                {
                    (int shift, int phase) = Math.DivRem(Margin * step + offset - filter.Spacing * k, step);
                    return (phases + phase * phaseLength + shift, (float)tap);
                })]);
            }

            int[] trees = [.. Enumerable.Range(0, bank.Low.Trees.Length)];
            int[] sources = new int[step * phaseLength];
            for (int i = 0; i < sources.Length; i++)
            {
                (int phase, int position) = Math.DivRem(i, phaseLength);
                sources[i] = input[bank.Low.Extend(step * (position - Margin) + phase, input.Length)];
            }

            Branch[] lows = [.. trees.Select(tree => Plan(bank.Low, tree, banks.Count))];
            Branch[] highs = [.. trees
                .Where(tree => turnsPhase || outputs.Contains((level, tree)))
                .Select(tree => Plan(bank.High, tree, level))];
            _levels.Add(new Level(phases, sources, [.. lows, .. highs]));
            input = [.. Enumerable.Range(0, count).SelectMany(i => lows.Select(low => low.Start + i))];
        }

        Branch Turn((int Subband, int Tree) output)
        {
            int count = regions[output].Length;
            return new Branch(Reserve(count), count, [.. PhaseTurn.TapsOf(output.Tree)
                .Select(tap => (regions[(output.Subband, tap.Sample)].Start, (float)tap.Weight))]);
        }

        if (turnsPhase)
        {
            Branch[] turned = [.. outputs.Select(Turn)];
            _levels.Add(new Level(Start: 0, Sources: [], turned));
            _outputs = [.. turned.Select(branch => (branch.Start, branch.Count))];
        }
        else
        {
            _outputs = [.. outputs.Select(output => regions[output])];
        }
    }

    public float[] CreateScratch() => new float[_scratchLength];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Transform(ReadOnlySpan<float> spectrum, float[] scratch, Span<float> coefficients)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scratch.Length, _scratchLength);
        spectrum.CopyTo(scratch);
        fixed (float* values = scratch)
        {
            foreach (Level level in _levels)
            {
                float* phase = values + level.Start;
                foreach (int source in level.Sources)
                    *phase++ = values[source];
                foreach (Branch branch in level.Branches)
                    Convolve(branch, values);
            }
        }

        foreach ((int start, int length) in _outputs)
        {
            scratch.AsSpan(start, length).CopyTo(coefficients);
            coefficients = coefficients[length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Convolve(Branch branch, float* values)
    {
        int width = Vector<float>.Count;
        for (float* run = values, end = values + branch.Count; run < end; run += 2 * width)
        {
            Vector<float> first = default, second = default;
            foreach ((int start, float tap) in branch.Taps)
            {
                first = Vector.MultiplyAddEstimate(Vector.Load(run + start), new Vector<float>(tap), first);
                second = Vector.MultiplyAddEstimate(Vector.Load(run + start + width), new Vector<float>(tap), second);
            }

            first.Store(run + branch.Start);
            second.Store(run + branch.Start + width);
        }
    }

    // Every region is followed by room for the last pair of vectors to overhang.
    private int Reserve(int length)
    {
        int start = _scratchLength;
        _scratchLength += length + 2 * Vector<float>.Count;
        return start;
    }

    private sealed record Level(int Start, int[] Sources, Branch[] Branches);

    private sealed record Branch(int Start, int Count, (int Start, float Weight)[] Taps);
}
