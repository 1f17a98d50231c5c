namespace Hsi.ML.Samples.Simulation;

/// <summary>A random surface over the unit square with mean 0 and variance 1, made of a few plane waves.</summary>
internal sealed class SmoothNoise(Random random, double cycles)
{
    private const int WaveCount = 8;

    private readonly (double X, double Y, double Phase)[] _waves =
    [
        .. Enumerable.Range(0, WaveCount)
            .Select(_ => (cycles * Gaussian(random), cycles * Gaussian(random), random.NextDouble())),
    ];

    /// <summary>Draws from the standard normal distribution.</summary>
    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public double At(double x, double y) =>
        Math.Sqrt(2.0 / WaveCount) * _waves.Sum(wave => Math.Sin(Math.Tau * (wave.X * x + wave.Y * y + wave.Phase)));
}
