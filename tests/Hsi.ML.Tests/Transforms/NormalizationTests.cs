using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Transforms;

public sealed class NormalizationTests
{
    private const int Bands = 30;

    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(1f)]
    [InlineData(1e-25f)]
    [InlineData(1e25f)]
    public void UnitLengthHasBothFormsAtAnyBrightness(float light)
    {
        float[] spectrum = [2 * light, 3 * light, 6 * light, 0];
        AssertClose([2 / 7.0, 3 / 7.0, 6 / 7.0, 0], Normalize(spectrum, zeroMean: false));
        double[] centred = [-0.75, 0.25, 3.25, -2.75];
        AssertClose([.. centred.Select(x => x / Math.Sqrt(18.75))], Normalize(spectrum, zeroMean: true));

        static void AssertClose(double[] expected, float[] actual) =>
            Assert.All(expected, (value, band) => Assert.Equal(value, actual[band], 1e-6));
    }

    [Theory]
    [InlineData(0f, 5)]
    [InlineData(0.1f, 7)]
    [InlineData(0.37f, 200)]
    [InlineData(65535f, 425)]
    public void AFlatSpectrumHasNoShapeOnceCentred(float level, int bands) =>
        Assert.Equal(new float[bands], Normalize([.. Enumerable.Repeat(level, bands)], zeroMean: true));

    [Fact]
    public void NoiseScalingRecoversPlantedNoise() => AssertRecovered(Factors(Noisy(3000)), Enumerable.Range(0, Bands));

    [Fact]
    public void ConstantAndDuplicatedBandsDoNotDominate()
    {
        var factors = Factors(Noisy(3000).Map((row, band) => band switch { 3 => 0.1f, 9 => row[8], _ => row[band] }));

        Assert.Equal(0, factors[3]);
        Assert.Equal(factors[8], factors[9], 1e-4);
        Assert.InRange(factors[8] * Deviation(8), 0.4, 1.1);
        AssertRecovered(factors, Enumerable.Range(0, Bands).Except([3, 8, 9]));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(Bands)]
    [InlineData(Bands + 2)]
    [InlineData(2 * Bands + 1)]
    public void FewRowsGiveModerateFactors(int count)
    {
        double[] noise = [.. Factors(Noisy(count)).Select((factor, band) => factor * Deviation(band))];
        Assert.True(noise.Min() > 0);
        Assert.InRange(noise.Max() / noise.Min(), 1, 100);
    }

    private static double Deviation(int band) => 1 + band % 4;

    // Two strong, smooth signals that the other bands predict, under noise that they cannot.
    private static Spectra Noisy(int count)
    {
        var random = new Random(1);
        return Spectra.Draw(count, 1, _ =>
        {
            double level = 100 * random.NextNormal(), slope = 3 * random.NextNormal();
            return Enumerable.Range(0, Bands)
                .Select(b => 1000 + level + slope * b + Deviation(b) * random.NextNormal());
        });
    }

    // The regression's own error adds to the residual, most of all in the quietest bands.
    private static void AssertRecovered(IReadOnlyList<float> factors, IEnumerable<int> bands) =>
        Assert.All(bands, band => Assert.InRange(factors[band] * Deviation(band), 0.75, 1.1));

    private IReadOnlyList<float> Factors(Spectra rows) =>
        _ml.Transforms.ScaleByNoise("Features").Fit(rows).Model.Factors;

    private float[] Normalize(float[] spectrum, bool zeroMean)
    {
        var rows = Spectra.Unlabeled(spectrum);
        return _ml.Transforms.NormalizeUnitLength("Unit", "Features", zeroMean).Fit(rows)
            .Transform(rows).Vectors("Unit")[0];
    }
}
