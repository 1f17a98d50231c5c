namespace Hsi.ML.Transforms;

/// <summary>
/// One or two interleaved trees of a decimating filter.
/// A tree's output j is Σ taps[k] · x[step · j + offset − spacing · k].
/// </summary>
internal sealed record Filter(int Step, int Spacing, bool IsPeriodic, params (double[] Taps, int Offset)[] Trees)
{
    /// <summary>Mirrors an index at both ends, repeating the end samples.</summary>
    public static int Reflect(int index, int length)
    {
        int folded = Wrap(index, 2 * length);
        return folded < length ? folded : 2 * length - 1 - folded;
    }

    public int OutputLength(int inputLength) => inputLength / Step * Trees.Length;

    /// <summary>The sample that stands for an index beyond the input's ends.</summary>
    public int Extend(int index, int length) => IsPeriodic ? Wrap(index, length) : Reflect(index, length);

    /// <summary>The input samples and weights that make one of the interleaved outputs.</summary>
    public IEnumerable<(int Sample, double Weight)> TapsOf(int output, int length)
    {
        (double[] taps, int offset) = Trees[output % Trees.Length];
        return taps.Select((tap, k) => (Extend(Step * (output / Trees.Length) + offset - Spacing * k, length), tap));
    }

    private static int Wrap(int index, int period) => (index % period + period) % period;
}
