using System.Numerics;
using System.Runtime.CompilerServices;
using Hsi.ML.Numerics;
using Branch = Hsi.ML.Transforms.FilterPair.Branch;

namespace Hsi.ML.Transforms;

/// <summary>
/// A wavelet cascade laid out over one scratch array. Each level first sorts its input by phase, with the ends
/// extended, after which every tap of a decimating filter is a contiguous run and whole vectors can be multiplied.
/// </summary>
internal sealed class PolyphasePlan
{
    // No tap reaches further than this many samples of its phase from its output.
    private const int Margin = 3;

    private readonly Dictionary<(int Subband, int Tree), (int Start, int Length)> _regions = [];
    private readonly Level[] _levels;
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
        var levels = new List<Level>();
        int[] streams = [Reserve(paddedLength)];
        int[] input = [.. Enumerable.Range(0, paddedLength).Select(i => Filter.Reflect(i, bandCount))];
        foreach ((int level, FilterBank bank) in banks.Index())
        {
            int count = input.Length / bank.Low.Step;
            int[] phases = [.. Enumerable.Range(0, bank.Low.Step).Select(_ => Reserve(count))];
            Branch[] lows = PlanFilter(bank.Low, banks.Count, phases, count);
            Branch[] highs = PlanFilter(bank.High, level, phases, count);
            FilterPair[] pairs = [.. lows.Select((low, tree) => new FilterPair(count, low, Partner(low, tree, highs)))];
            Split[] splits = [.. streams.Select((from, i) => new Split(from, phases[i], phases[i + streams.Length]))];
            levels.Add(new Level(count, splits, FindEnds(bank.Low, input, streams, phases), pairs));
            streams = [.. lows.Select(low => low.Output)];
            input = [.. Enumerable.Range(0, count).SelectMany(i => lows.Select(low => low.Output + i))];
        }

        if (turnsPhase)
            levels.Add(new Level(Count: 0, [], [], [.. Enumerable.Range(0, banks.Count + 1).Select(PlanTurn)]));
        _levels = [.. levels];
        _outputs = [.. outputs.Select(output => _regions[output])];
    }

    public RowMatrix<float> CreateScratch() => new(1, _scratchLength);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Transform(ReadOnlySpan<float> spectrum, Span<float> scratch, Span<float> coefficients)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(scratch.Length, _scratchLength);
        spectrum.CopyTo(scratch);
        fixed (float* values = scratch)
        {
            foreach (Level level in _levels)
                level.Apply(values);
        }

        foreach ((int start, int length) in _outputs)
        {
            scratch.Slice(start, length).CopyTo(coefficients);
            coefficients = coefficients[length..];
        }
    }

    // The high-pass branch that reads the same samples. In the dual tree's later levels it is the other tree's.
    private static Branch Partner(Branch low, int tree, Branch[] highs) =>
        low.Taps.Keys.All(highs[tree].Taps.ContainsKey) ? highs[tree] : highs[1 - tree];

    // The samples of the phases that splitting the streams does not put in place.
    private static (int From, int To)[] FindEnds(Filter filter, int[] input, int[] streams, int[] phases)
    {
        var ends = new List<(int From, int To)>();
        int count = input.Length / filter.Step;
        for (int phase = 0; phase < phases.Length; phase++)
        {
            for (int position = -Margin; position < count + Margin; position++)
            {
                int source = input[filter.Extend(filter.Step * position + phase, input.Length)];
                int split = streams[phase % streams.Length] + 2 * position + phase / streams.Length;
                if (position < 0 || position >= count || source != split)
                    ends.Add((source, phases[phase] + position));
            }
        }

        return [.. ends];
    }

    private Branch[] PlanFilter(Filter filter, int subband, int[] phases, int count)
    {
        var branches = new Branch[filter.Trees.Length];
        foreach ((int tree, (double[] taps, int offset)) in filter.Trees.Index())
        {
            branches[tree] = new Branch(Reserve(count), []);
            _regions[(subband, tree)] = (branches[tree].Output, count);
            for (int k = 0; k < taps.Length; k++)
            {
                (int shift, int phase) = Math.DivRem(Margin * filter.Step + offset - filter.Spacing * k, filter.Step);
                branches[tree].Taps.Add(phases[phase] + shift - Margin, (float)taps[k]);
            }
        }

        return branches;
    }

    private FilterPair PlanTurn(int subband)
    {
        int count = _regions[(subband, 0)].Length;
        int[] trees = [_regions[(subband, 0)].Start, _regions[(subband, 1)].Start];
        Branch Turn(int tree)
        {
            var branch = new Branch(Reserve(count), []);
            _regions[(subband, tree)] = (branch.Output, count);
            foreach ((int sample, double weight) in PhaseTurn.TapsOf(tree))
                branch.Taps.Add(trees[sample], (float)weight);
            return branch;
        }

        return new FilterPair(count, Turn(0), Turn(1));
    }

    // Every region starts on a whole vector. After it is room for overhang, its own margin and the next one's.
    private int Reserve(int length)
    {
        int start = _scratchLength, width = Vector<float>.Count;
        _scratchLength += (length + FilterPair.Overhang + 2 * Margin + width - 1) / width * width;
        return start;
    }

    /// <summary>Where a stream of samples lies, and where its even and its odd ones go.</summary>
    private readonly record struct Split(int From, int Even, int Odd);

    private sealed record Level(int Count, Split[] Splits, (int From, int To)[] Ends, FilterPair[] Pairs)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public unsafe void Apply(float* values)
        {
            foreach (Split split in Splits)
            {
                var from = (Vector<ulong>*)(values + split.From);
                uint* even = (uint*)values + split.Even, odd = (uint*)values + split.Odd;
                for (nint i = 0, count = Count; i < count; i += Vector<float>.Count)
                {
                    Vector<ulong> first = from[0], second = from[1];
                    Vector.Narrow(first, second).Store(even + i);
                    Vector.Narrow(first >>> 32, second >>> 32).Store(odd + i);
                    from += 2;
                }
            }

            foreach ((int from, int to) in Ends)
                values[to] = values[from];
            foreach (FilterPair pair in Pairs)
                pair.Apply(values);
        }
    }
}
