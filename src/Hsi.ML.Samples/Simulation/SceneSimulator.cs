using Hsi.ML.Scenes;

namespace Hsi.ML.Samples.Simulation;

/// <summary>Simulates an airborne reflectance image of farmland, so that the demo needs no download.</summary>
internal static class SceneSimulator
{
    private const double FirstWavelength = 400;
    private const double LastWavelength = 2450;

    // Where the sensor's footprint samples the ground, in pixels. It reaches into the neighbours, which mixes borders.
    private static readonly (double X, double Y)[] Footprint =
        [(0, 0), (0, 0), (-0.6, -0.3), (0.3, -0.6), (0.6, 0.3), (-0.3, 0.6)];

    public static (Scene Scene, ClassMap Truth) Simulate(int seed, int lines = 96, int samples = 96, int bands = 120)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lines);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(samples);
        ArgumentOutOfRangeException.ThrowIfLessThan(bands, 2);

        var random = new Random(seed);
        var landscape = new Landscape(random);
        var vigor = new SmoothNoise(random, cycles: 4);
        var moisture = new SmoothNoise(random, cycles: 3);
        var lighting = new SmoothNoise(random, cycles: 1.5);
        double spacing = (LastWavelength - FirstWavelength) / (bands - 1);
        double[] wavelengths = [.. Enumerable.Range(0, bands).Select(band => FirstWavelength + band * spacing)];
        double[] noise = [.. wavelengths.Select(NoiseLevel)];

        float[] pixels = new float[checked(lines * samples * bands)];
        int[] ids = new int[lines * samples];
        for (int pixel = 0; pixel < ids.Length; pixel++)
        {
            (double x, double y) = ((pixel % samples + 0.5) / samples, (pixel / samples + 0.5) / lines);
            int[] seen = [.. Footprint.Select(at => landscape.MaterialAt(x + at.X / samples, y + at.Y / lines))];
            ids[pixel] = seen[0] + 1;

            double Vary(SmoothNoise surface) => 0.8 * surface.At(x, y) + 0.6 * SmoothNoise.Gaussian(random);
            (double growth, double wetness, double light) = (Vary(vigor), Vary(moisture), 1 + 0.07 * Vary(lighting));
            Span<float> spectrum = pixels.AsSpan(pixel * bands, bands);
            foreach ((int index, int count) in seen.CountBy(index => index))
            {
                Material material = Landscape.Materials[index];
                double weight = light * count / seen.Length;
                for (int band = 0; band < bands; band++)
                    spectrum[band] += (float)(weight * material.Reflectance(wavelengths[band], growth, wetness));
            }

            for (int band = 0; band < bands; band++)
                spectrum[band] += (float)(noise[band] * SmoothNoise.Gaussian(random));
        }

        var legend = new ClassLegend(Landscape.Materials.Select((m, i) => new LegendEntry(i + 1, m.Name, m.Color)));
        return (Scene.FromPixels(pixels, lines, samples, bands, wavelengths), new(ids, lines, samples, legend));
    }

    // Little light gets through the atmosphere's water bands, or reaches the ends of the detector's range.
    private static double NoiseLevel(double wavelength) => 0.016
        + 0.03 * (Absorption.Bell(wavelength, 1390, 35) + Absorption.Bell(wavelength, 1880, 45))
        + 0.01 * (Absorption.Bell(wavelength, FirstWavelength, 40) + Absorption.Bell(wavelength, LastWavelength, 80));
}
