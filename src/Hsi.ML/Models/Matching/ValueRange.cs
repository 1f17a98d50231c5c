namespace Hsi.ML.Models;

/// <summary>The least and greatest training value of each band, by which other data's units are judged.</summary>
internal sealed class ValueRange(float[] minimums, float[] maximums)
{
    // Even clear water is seldom a hundredth as bright as the brightest ground.
    private const double DarkestShare = 1.0 / 60;

    // The mean magnitude of a spectrum that is the brightest in every band.
    private readonly double _topLevel = minimums.Zip(maximums).Average(band => Magnitude(band.First, band.Second));

    public IReadOnlyList<float> Minimums => minimums.AsReadOnly();

    public IReadOnlyList<float> Maximums => maximums.AsReadOnly();

    public static ValueRange? Load(ModelReader reader, int size)
    {
        float[] minimums = reader.ReadSingles();
        float[] maximums = reader.ReadSingles();
        ModelReader.Check(minimums.Length == maximums.Length && (minimums.Length == 0 || minimums.Length == size));
        return minimums.Length == 0 ? null : new ValueRange(minimums, maximums);
    }

    public static void Save(ValueRange? range, ModelWriter writer)
    {
        writer.Write(range?.Minimums ?? []);
        writer.Write(range?.Maximums ?? []);
    }

    /// <summary>Whether a spectrum lies further out than a cover that training merely lacked would.</summary>
    public bool IsFar(ReadOnlySpan<float> spectrum)
    {
        int farBands = 0;
        for (int band = 0; band < spectrum.Length; band++)
        {
            float low = minimums[band];
            float high = maximums[band];
            double margin = Math.Max(high - low, Magnitude(low, high) / 2);
            double floor = low > 0 ? low / 5 : low - margin;
            if (margin > 0 && (spectrum[band] > high + margin || spectrum[band] < floor))
                farBands++;
        }

        // A range that starts near zero holds values that are far too small as well.
        return 2 * farBands > spectrum.Length || LevelOf(spectrum) < DarkestShare * _topLevel;
    }

    /// <summary>
    /// How badly a spectrum fits: 0 inside the range, and more for each factor of ten that it is out.
    /// </summary>
    public double Misfit(ReadOnlySpan<float> spectrum)
    {
        double outside = 0;
        for (int band = 0; band < spectrum.Length; band++)
        {
            double excess = Math.Max(spectrum[band] - maximums[band], minimums[band] - spectrum[band]);
            double width = maximums[band] - minimums[band];
            if (excess > 0)
                outside += width > 0 ? Math.Min(1, excess / width) : 1;
        }

        double decades = Math.Log10((LevelOf(spectrum) + float.Epsilon) / (_topLevel + float.Epsilon));
        return outside / spectrum.Length + Math.Max(0, decades) + Math.Max(0, Math.Log10(DarkestShare) - decades);
    }

    private static double Magnitude(float low, float high) => Math.Max(Math.Abs(low), Math.Abs(high));

    private static double LevelOf(ReadOnlySpan<float> spectrum)
    {
        double sum = 0;
        foreach (float value in spectrum)
            sum += Math.Abs(value);
        return sum / spectrum.Length;
    }
}
