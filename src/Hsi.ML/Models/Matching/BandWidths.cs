namespace Hsi.ML.Models;

/// <summary>Stands in for the widths of bands that declare none.</summary>
internal static class BandWidths
{
    private const int Neighbours = 2;

    // A lone band says nothing of its width; this share of its wavelength is typical of an imaging spectrometer.
    private const double LoneShare = 0.01;

    public static IReadOnlyList<double> Of(Bands bands) => bands.Widths ?? FromSpacing(bands.Wavelengths!);

    /// <summary>The median of the nearby spacings, which neither a gap nor two overlapping detectors disturb.</summary>
    public static double[] FromSpacing(IReadOnlyList<double> wavelengths)
    {
        double[] sorted = [.. wavelengths.Distinct().Order()];
        double[] steps = [.. sorted.Skip(1).Zip(sorted, (upper, lower) => upper - lower)];
        double Around(double wavelength)
        {
            if (steps.Length == 0)
                return Math.Max(LoneShare * Math.Abs(wavelength), 1e-6);

            int rank = Array.BinarySearch(sorted, wavelength);
            double[] near = steps[Math.Max(0, rank - Neighbours)..Math.Min(steps.Length, rank + Neighbours)];
            Array.Sort(near);

            // At either end of the spectrum there are fewer steps, and the larger middle one may be a gap.
            return near[near.Length == 2 * Neighbours ? Neighbours : (near.Length - 1) / 2];
        }

        return [.. wavelengths.Select(Around)];
    }
}
