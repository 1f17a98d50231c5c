namespace Hsi.ML.Transforms;

/// <summary>
/// Filter banks applied in turn to the low-pass part of a spectrum that is mirrored out to a whole length.
/// </summary>
internal sealed class WaveletCascade(int bandCount, IReadOnlyList<FilterBank> levels, bool turnsPhase)
{
    public const int MaximumLevels = 16;

    /// <summary>The next multiple of two to the power of the levels.</summary>
    public int PaddedLength { get; } = (((bandCount - 1) >> levels.Count) + 1) << levels.Count;

    public PolyphasePlan Plan((int Subband, int Tree)[] outputs) =>
        new(bandCount, PaddedLength, levels, outputs, turnsPhase);

    /// <summary>The atoms of each subband: the high-pass ones from fine to coarse, then the last low-pass.</summary>
    public Atom[][] Analyze()
    {
        Atom[] low = [.. Enumerable.Range(0, PaddedLength).Select(i => new Atom(Filter.Reflect(i, bandCount), [1]))];
        var subbands = new List<Atom[]>();
        foreach (FilterBank bank in levels)
        {
            Atom[] Apply(Filter filter, Atom[] input) => [.. Enumerable
                .Range(0, filter.OutputLength(input.Length))
                .Select(output => Atom.Combine(filter.TapsOf(output, input.Length), input, bandCount))];

            subbands.Add(Apply(bank.High, low));
            low = Apply(bank.Low, low);
        }

        subbands.Add(low);
        return turnsPhase ? [.. subbands.Select(Turn)] : [.. subbands];
    }

    /// <summary>Rebuilds the spectrum from subbands in the order of <see cref="Analyze"/>.</summary>
    public double[] Synthesize(double[][] subbands)
    {
        if (turnsPhase)
            subbands = Array.ConvertAll(subbands, PhaseTurn.Undo);

        double[] low = subbands[^1];
        for (int level = levels.Count - 1; level >= 0; level--)
            low = levels[level].Synthesize(low, subbands[level]);
        return low[..bandCount];
    }

    private Atom[] Turn(Atom[] subband) =>
        [.. subband.Select((_, index) => Atom.Combine(PhaseTurn.TapsOf(index), subband, bandCount))];
}
