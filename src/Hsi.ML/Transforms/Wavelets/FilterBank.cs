namespace Hsi.ML.Transforms;

/// <summary>One level of a wavelet transform. The synthesis filters are given as their transposes.</summary>
internal sealed record FilterBank(Filter Low, Filter High, Filter LowSynthesis, Filter HighSynthesis)
{
    // Kingsbury's near-symmetric (5, 7)-tap pair and his 10-tap quarter-shift filter.
    private static readonly double[] Near5 = [-0.05, 0.25, 0.6, 0.25, -0.05];
    private static readonly double[] Near7 = [.. new[] { -3, -15, 73, 170, 73, -15, -3 }.Select(tap => tap / 280.0)];
    private static readonly double[] QuarterShift =
    [
        0.051130405283831656, -0.013975370246888838, -0.10983605166597087, 0.26383956105893763, 0.7666284677930372,
        0.5636557101270515, 0.0008736226952170968, -0.1002312195074762, -0.0016896812725281543, -0.006181881892116438,
    ];

    private static readonly double[] Daubechies =
    [
        .. new[] { 1 - Math.Sqrt(3), 3 - Math.Sqrt(3), 3 + Math.Sqrt(3), 1 + Math.Sqrt(3) }
            .Select(tap => tap / Math.Sqrt(32)),
    ];

    /// <summary>
    /// The dual tree's first level. It does not decimate: even samples are one tree and odd the other.
    /// </summary>
    public static FilterBank DualTreeFirst { get; } = new(
        Centred(Near5), Centred(Alternate(Near7, -1)), Centred(Near7), Centred(Alternate(Near5, 1)));

    /// <summary>The dual tree's later levels, in which the trees stay interleaved and half a sample apart.</summary>
    public static FilterBank DualTreeLater { get; } = Orthonormal(
        TwoTrees(even: (Reverse(QuarterShift), 0), odd: (QuarterShift, 1)),
        TwoTrees(even: (Alternate(Reverse(QuarterShift), 1), 1), odd: (Alternate(QuarterShift, -1), 0)));

    /// <summary>The 4-tap Daubechies pair on a periodic signal.</summary>
    public static FilterBank Daubechies4Tap { get; } =
        Orthonormal(Periodic(Daubechies), Periodic(Alternate(Reverse(Daubechies), -1)));

    public double[] Synthesize(ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        double[] signal = new double[low.Length / Low.Trees.Length * Low.Step];
        for (int i = 0; i < low.Length; i++)
        {
            foreach ((int sample, double weight) in LowSynthesis.TapsOf(i, signal.Length))
                signal[sample] += weight * low[i];
            foreach ((int sample, double weight) in HighSynthesis.TapsOf(i, signal.Length))
                signal[sample] += weight * high[i];
        }

        return signal;
    }

    private static FilterBank Orthonormal(Filter low, Filter high) => new(low, high, low, high);

    private static Filter Centred(double[] taps) =>
        new(Step: 2, Spacing: 1, IsPeriodic: false, (taps, taps.Length / 2), (taps, taps.Length / 2 + 1));

    private static Filter Periodic(double[] taps) => new(Step: 2, Spacing: 1, IsPeriodic: true, (taps, 2));

    // Each output tree reads one tree of the input: its even samples or its odd ones.
    private static Filter TwoTrees((double[] Taps, int Tree) even, (double[] Taps, int Tree) odd) =>
        new(
            Step: 4,
            Spacing: 2,
            IsPeriodic: false,
            (even.Taps, even.Taps.Length + even.Tree),
            (odd.Taps, odd.Taps.Length + odd.Tree));

    private static double[] Reverse(double[] taps) => [.. Enumerable.Reverse(taps)];

    private static double[] Alternate(double[] taps, int firstSign) =>
        [.. taps.Select((tap, k) => k % 2 == 0 ? firstSign * tap : -firstSign * tap)];
}
