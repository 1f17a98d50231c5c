using CsCheck;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Transforms;

public class ResamplingTests
{
    private static readonly double[] Fine = [.. Enumerable.Range(400, 601).Select(nanometres => (double)nanometres)];

    [Fact]
    public void AnAbsorptionIsBlurredAsGaussiansAre()
    {
        const double Dip = 8, Response = 30 / 2.35482;
        static double Bell(double x, double deviation) => Math.Exp(-Math.Pow((x - 700) / deviation, 2) / 2);
        double[] centres = [670, 691.5, 700, 720];
        double blurred = double.Hypot(Dip, Response);

        float[] actual = Resample(Fine, x => 1 - Bell(x, Dip), centres, [30, 30, 30, 30]);

        Assert.All(centres.Zip(actual), pair =>
            Assert.Equal(1 - Dip / blurred * Bell(pair.First, blurred), pair.Second, 1e-3));
    }

    [Fact]
    public void ASlopeIsKeptForAnyOrderAndSpacing() =>
        Gen.Select(Gen.Int, Gen.Double[600, 800], Gen.Double[1, 60]).ForAll(draw =>
        {
            var random = new Random(draw.Item1);
            double[] source = [.. Enumerable.Range(0, 60).Select(band => 400 + 10 * band + 3 * random.NextDouble())];
            random.Shuffle(source);
            Assert.Equal(draw.Item2, Resample(source, x => x, [draw.Item2], [draw.Item3])[0], 0.02);
        });

    [Fact]
    public void EqualBandsAreKept()
    {
        double[] bands = [400, 410, 420, 430, 500, 510, 520];
        float[] actual = Resample(bands, Math.Sin, bands, widths: null);
        Assert.All(bands.Zip(actual), pair => Assert.Equal(Math.Sin(pair.First), pair.Second, 1e-4));
    }

    [Theory]
    [InlineData(380, 10)]
    [InlineData(650, 10)]
    [InlineData(595, 1200)]
    public void ABandThatTheSourceDoesNotCoverIsRefused(double centre, double width)
    {
        double[] gapped = [.. Fine.Where(x => x is < 600 or > 700)];
        var error = Assert.ThrowsAny<ArgumentException>(() => Resample(gapped, x => x, [500, centre], [10, width]));
        Assert.Contains($"do not cover {centre} nm. Exclude the target's bands 2.", error.Message);
    }

    private static float[] Resample(double[] source, Func<double, double> spectrum, double[] centres, double[] widths)
    {
        var ml = new MLContext(0);
        float[] values = Array.ConvertAll(source, x => (float)spectrum(x));
        IDataView rows = ml.Data.LoadScene(Scene.FromPixels(values, 1, 1, source.Length, source));
        IDataView output = ml.Transforms.ResampleBands("Features", centres, widths).Fit(rows).Transform(rows);
        Assert.Equal(centres, output.Schema.GetBands().Wavelengths);
        return output.Vectors("Features")[0];
    }
}
