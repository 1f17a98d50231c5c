namespace Hsi.ML.Transforms;

/// <summary>
/// One linear coefficient, as weights on a run of bands. The run may wrap from the last band to the first.
/// </summary>
internal sealed record Atom(int FirstBand, double[] Weights)
{
    /// <summary>The atom of a filter's output, from the atoms of its input.</summary>
    public static Atom Combine(IEnumerable<(int Sample, double Weight)> taps, Atom[] inputs, int bandCount)
    {
        var weights = new Dictionary<int, double>();
        foreach ((int sample, double tap) in taps)
        {
            Atom input = inputs[sample];
            for (int i = 0; i < input.Weights.Length; i++)
            {
                int band = (input.FirstBand + i) % bandCount;
                weights[band] = weights.GetValueOrDefault(band) + tap * input.Weights[i];
            }
        }

        // The shortest run starts after the widest gap between the bands in use.
        int[] bands = [.. weights.Keys.Order()];
        (int first, int gap) = bands
            .Select((band, i) => (Band: band, Gap: band - (i == 0 ? bands[^1] - bandCount : bands[i - 1])))
            .MaxBy(pair => pair.Gap);
        IEnumerable<int> run = Enumerable.Range(first, bandCount - gap + 1);
        return new Atom(first, [.. run.Select(band => weights.GetValueOrDefault(band % bandCount))]);
    }
}
