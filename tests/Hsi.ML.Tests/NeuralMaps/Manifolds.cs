using Hsi.ML.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace Hsi.ML.Tests.NeuralMaps;

/// <summary>Simulated data whose dimension and density are known.</summary>
public static class Manifolds
{
    /// <summary>A bent unit cube of the given dimension, turned into twenty dimensions, with a little noise.</summary>
    public static Spectra Bent(int dimension, int count = 4000, int seed = 1)
    {
        var random = new Random(seed);
        return Embed(random, count, () =>
        {
            double[] cube = [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble())];
            return [.. cube, 0.15 * Math.Sin(Math.PI * cube[0])];
        });
    }

    public static Spectra Embed(Random random, int count, Func<double[]> draw)
    {
        Matrix<double> rotation = Matrix<double>.Build.Dense(20, 20, (_, _) => random.NextNormal()).QR().Q;
        return Spectra.Draw(count, 1, _ =>
        {
            double[] point = draw();
            return rotation * Vector<double>.Build.Dense(
                20, i => point.ElementAtOrDefault(i) + 2e-5 * random.NextNormal());
        });
    }
}
