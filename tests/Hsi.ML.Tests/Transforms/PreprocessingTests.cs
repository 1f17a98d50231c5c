using Hsi.ML.Recipes;
using Hsi.ML.Tests.Support;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Transforms;

public sealed class PreprocessingTests
{
    private static readonly double[] Simulated =
        [0.21, 0.26, 0.34, 0.31, 0.22, 0.28, 0.41, 0.47, 0.44, 0.33, 0.38, 0.45, 0.43, 0.36];

    private static readonly double[] Uneven = [400, 410, 422, 431, 445, 452, 466, 475, 530, 541, 550, 563, 571, 580];

    // scipy.signal.savgol_filter(Simulated, 7, 3, deriv=0, 1 and 2, delta=2)
    private static readonly double[][] FromSciPy =
    [
        [
            0.195, 0.302857, 0.315, 0.281429, 0.279524, 0.310476, 0.384286, 0.429524, 0.418571, 0.395714, 0.394762,
            0.426667, 0.42881, 0.364524,
        ],
        [
            0.0861905, 0.0258333, -0.00952381, -0.019881, -0.00331349, 0.0387698, 0.0502381, 0.00311508, -0.0275198,
            -0.0104365, 0.0172817, 0.0115675, -0.0124802, -0.0548611,
        ],
        [
            -0.0364286, -0.0239286, -0.0114286, 0.00107143, 0.00595238, 0.00529762, -0.00410714, -0.0085119,
            -0.00303571, 0.0025, 0.00172619, -0.00744048, -0.0166071, -0.0257738,
        ],
    ];

    private readonly MLContext _ml = new(seed: 0);

    private IEstimator<ITransformer> Snv => _ml.Transforms.NormalizeSnv("Features");

    private IEstimator<ITransformer> Slope => _ml.Transforms.FilterSavitzkyGolay("Features", derivativeOrder: 1);

    private IEstimator<ITransformer> Continuum => _ml.Transforms.RemoveContinuum("Features");

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e4, -300)]
    public void SnvMatchesNumPyAtAnyGainAndOffset(double gain, double offset)
    {
        double[] expected =
        [
            -1.62856, -1.04395, -0.108571, -0.459338, -1.51164, -0.810105, 0.709886, 1.41142, 1.06065, -0.225493,
            0.359119, 1.17758, 0.943731, 0.125274,
        ];
        AssertClose(expected, Apply(Snv, Uneven, Simulated.Select(value => (gain * value) + offset)), 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void TheFilterMatchesSciPyInEitherDirection(int derivative)
    {
        var filter = _ml.Transforms.FilterSavitzkyGolay("Features", null, 7, 3, derivative);
        double[] wavelengths = Grid(400, 2, Simulated.Length);

        AssertClose(FromSciPy[derivative], Apply(filter, wavelengths, Simulated));
        AssertClose(Backwards(FromSciPy[derivative]), Apply(filter, Backwards(wavelengths), Backwards(Simulated)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheSlopeOfAParabolaIsExactOnUnevenWavelengths(bool jumbled)
    {
        var random = new Random(1);
        double[] wavelengths = [.. Grid(400, 10, 60).Select(centre => centre + random.Next(-2, 3))];
        if (jumbled)
            random.Shuffle(wavelengths);

        float[] slopes = Apply(Slope, wavelengths, wavelengths.Select(x => Math.Pow(x - 600, 2) / 1e4));

        AssertClose(wavelengths.Select(x => (x - 600) / 5e3), slopes);
    }

    [Theory]
    [InlineData(610)] // One band is deleted.
    [InlineData(900)]
    [InlineData(590)] // The second detector repeats a wavelength.
    [InlineData(545)]
    public void AStepAtAGapOrBetweenDetectorsIsNoSlope(double secondStart)
    {
        double[] wavelengths = [.. Grid(400, 10, 20), .. Grid(secondStart, 10, 20)];
        double[] spectrum = [.. wavelengths.Select((x, band) => (x / 1000) + (band / 20))];

        AssertClose(wavelengths.Select(_ => 0.001), Apply(Slope, wavelengths, spectrum));
    }

    [Fact]
    public void ShortRunsLowerTheOrder()
    {
        double[] wavelengths = [.. Grid(400, 10, 8), 600, 700, 710, .. Grid(800, 10, 8)];

        float[] slopes = Apply(Slope, wavelengths, wavelengths.Select(x => x / 1000));

        AssertClose(wavelengths.Select(x => x == 600 ? 0 : 0.001), slopes);
    }

    [Fact]
    public void ACoarserDetectorIsNoGap()
    {
        double[] wavelengths = [.. Grid(400, 1, 20), .. Grid(430, 10, 20)];
        AssertClose(wavelengths.Select(_ => 0.001), Apply(Slope, wavelengths, wavelengths.Select(x => x / 1000)));
    }

    [Fact]
    public void WithoutWavelengthsSlopesArePerBandAndNumbersShowTheGaps()
    {
        double[] numbers = [.. Grid(1, 1, 12), .. Grid(14, 1, 12)];
        IDataView row = Row(numbers.Select(number => $"Band {number}"), numbers.Select(n => n > 13 ? n + 50 : n));

        float[] scaled = Snv.Fit(row).Transform(row).Vectors("Features")[0];
        double perBand = scaled[1] - scaled[0];

        AssertClose(numbers.Select(_ => perBand), Snv.Append(Slope).Fit(row).Transform(row).Vectors("Features")[0]);
    }

    [Theory]
    [InlineData(4, 2, 0, "WindowSize")]
    [InlineData(5, 5, 0, "PolynomialOrder")]
    [InlineData(5, 1, 2, "DerivativeOrder")]
    public void AnImpossibleFilterNamesItsOption(int window, int order, int derivative, string option) =>
        Assert.Throws<ArgumentOutOfRangeException>(
            option, () => _ml.Transforms.FilterSavitzkyGolay("Features", null, window, order, derivative));

    [Fact]
    public void ContinuumRemovalMatchesSpectralPythonInEitherDirection()
    {
        // spectral.remove_continuum(Simulated, Uneven)
        double[] expected =
            [1, 0.966216, 1, 0.856175, 0.554974, 0.677007, 0.915333, 1, 0.961749, 0.725275, 0.838936, 1, 1, 1];

        AssertClose(expected, Apply(Continuum, Uneven, Simulated));
        AssertClose(Backwards(expected), Apply(Continuum, Backwards(Uneven), Backwards(Simulated)));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(-0.5)]
    [InlineData(-3)]
    public void ContinuumRemovalIsBoundedAndIdempotentWithRepeatedWavelengths(double least)
    {
        var random = new Random(2);
        double[] wavelengths = [.. Grid(400, 10, 20), .. Grid(560, 10, 20)];
        for (int trial = 0; trial < 20; trial++)
        {
            float[] once = Apply(Continuum, wavelengths, wavelengths.Select(_ => least + random.NextDouble()));

            Assert.All(once, value => Assert.InRange(value, 0, 1));
            Assert.Equal([1f, 1f], [once[0], once[^1]]);
            double[] values = [.. once.Select(value => (double)value)];
            AssertClose(values, Apply(Continuum, wavelengths, values));
        }
    }

    [Fact]
    public void ARecipeAppliesItsStepsFirstAndInOrder()
    {
        Spectra spectra = Spectra.Separable([20, 20, 20]);
        IDataView rows = spectra.View(_ml);
        var options = new RecipeOptions { Method = "kernel", Preprocessing = ["continuum", "Derivative", "snv"] };

        var model = _ml.MulticlassClassification.Recipe(options).Fit(rows);

        SpectralModel[] stages = [.. model.OfType<SpectralTransformerBase>().Select(stage => stage.Model)];
        Assert.IsType<ContinuumRemovalModel>(stages[0]);
        Assert.Equal(1, Assert.IsType<SavitzkyGolayModel>(stages[1]).DerivativeOrder);
        Assert.IsType<SnvModel>(stages[2]);
        Assert.IsType<NoiseScalingModel>(stages[3]);
        Assert.Equal(spectra.Keys, model.Transform(rows).GetColumn<uint>("PredictedLabel"));
    }

    [Fact]
    public void AWrongStepListsTheRightOnes()
    {
        var error = Assert.ThrowsAny<ArgumentException>(
            () => _ml.MulticlassClassification.Recipe(new RecipeOptions { Preprocessing = ["msc"] }));
        Assert.Contains("snv, smooth, derivative, derivative2, continuum, but got 'msc'", error.Message);
    }

    private static double[] Grid(double first, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(band => first + (band * step))];

    private static double[] Backwards(IEnumerable<double> values) => [.. values.Reverse()];

    private static void AssertClose(IEnumerable<double> expected, float[] actual, double tolerance = 2e-6) =>
        Assert.Equal(expected, actual.Select(value => (double)value), (a, b) => Math.Abs(a - b) <= tolerance);

    private float[] Apply(IEstimator<ITransformer> stage, double[] wavelengths, IEnumerable<double> spectrum)
    {
        IDataView row = Row(wavelengths.Select(wavelength => $"{wavelength} nm"), spectrum);
        return stage.Fit(row).Transform(row).Vectors("Features")[0];
    }

    private IDataView Row(IEnumerable<string> slotNames, IEnumerable<double> spectrum)
    {
        ReadOnlyMemory<char>[] names = [.. slotNames.Select(name => name.AsMemory())];
        var definition = SchemaDefinition.Create(typeof(Pixel<int>));
        definition["Features"].ColumnType = new VectorDataViewType(NumberDataViewType.Single, names.Length);
        definition["Features"].AddAnnotation(
            "SlotNames",
            new VBuffer<ReadOnlyMemory<char>>(names.Length, names),
            new VectorDataViewType(TextDataViewType.Instance, names.Length));
        Pixel<int>[] pixels = Spectra.Unlabeled([[.. spectrum.Select(value => (float)value)]]).Pixels(label => label);
        return _ml.Data.LoadFromEnumerable(pixels, definition);
    }
}
