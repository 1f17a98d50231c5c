using System.Numerics;
using System.Text.Json.Nodes;
using CsCheck;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Tests.Transforms;

public class WaveletTests
{
    private readonly TransformsCatalog _transforms = new MLContext(0).Transforms;

    [RealDataFact("reference/wavelets.json")]
    public void TheTransformsMatchTheReferenceValues()
    {
        JsonNode reference = JsonNode.Parse(File.ReadAllText(RealData.Reference("wavelets.json")));
        static IEnumerable<float> Flat(JsonNode node) =>
            node is JsonArray items ? items.SelectMany(Flat) : [(float)(double)node];
        float[] input = [.. Flat(reference["input"])], lowpass = [.. Flat(reference["dtcwt"]["lowpass"])];
        float[] real = [.. Flat(reference["dtcwt"]["highpassReal"]), .. lowpass.Where((_, i) => i % 2 == 0)];
        float[] imaginary = [.. Flat(reference["dtcwt"]["highpassImaginary"]), .. lowpass.Where((_, i) => i % 2 == 1)];

        AssertClose(real, Dtcwt(input, DtcwtPart.Real));
        AssertClose(imaginary, Apply(_transforms.FeaturizeDtcwt("Features"), input).Output);
        AssertClose([.. real, .. imaginary], Dtcwt(input, DtcwtPart.RealAndImaginary));
        AssertClose([.. Flat(reference["daubechies4Tap"]["coarseToFine"])], Dwt(input));
    }

    [Fact]
    public void BothTransformsInvertAtAnyLengthAndDepth() =>
        Gen.Select(Gen.Int[0, 6].Select(i => new[] { 1, 2, 3, 25, 103, 208, 220 }[i]), Gen.Int[1, 7], Gen.Int).ForAll(
            draw =>
            {
                float[] spectrum = Noise(draw.Item1, draw.Item3);
                var dtcwt = Apply(
                    _transforms.FeaturizeDtcwt("Features", levels: draw.Item2, part: DtcwtPart.RealAndImaginary),
                    spectrum);
                var dwt = Apply(_transforms.FeaturizeDwt("Features", levels: draw.Item2), spectrum);

                AssertClose(spectrum, dtcwt.Model.Invert(dtcwt.Output));
                AssertClose(spectrum, dwt.Model.Invert(dwt.Output));
            },
            count: 60);

    [Fact]
    public void TheQuickTransformIsEachAtomTimesTheSpectrum() =>
        Gen.Select(Gen.Int[1, 300], Gen.Int[1, 5], Gen.Int[0, 2], Gen.Int).ForAll(draw =>
        {
            (int bands, int levels, int kind, int seed) = draw;
            WaveletModel model = kind == 0
                ? new DwtModel(bands, levels, [])
                : new DtcwtModel(bands, levels, [], DtcwtPart.RealAndImaginary, symmetric: kind == 2);
            FilterBank[] banks = kind == 0
                ? [.. Enumerable.Repeat(FilterBank.Daubechies4Tap, levels)]
                : [FilterBank.DualTreeFirst, .. Enumerable.Repeat(FilterBank.DualTreeLater, levels - 1)];
            Atom[][] subbands = new WaveletCascade(bands, banks, turnsPhase: kind == 2).Analyze();
            Atom[] atoms = kind == 0
                ? [.. Enumerable.Reverse(subbands).SelectMany(subband => subband)]
                : [.. subbands.SelectMany(subband => subband).Index().OrderBy(a => a.Index % 2).Select(a => a.Item)];

            // The first row is missing, and must leave no trace in the others.
            RowMatrix<float> rows = Matrices.Uniform<float>(2 + (seed & 15), bands, new Random(seed));
            rows[0].Fill(float.NaN);
            RowMatrix<float> output = model.Apply(rows);

            Assert.All(output[0].ToArray(), value => Assert.True(float.IsNaN(value)));
            for (int row = 1; row < rows.Rows; row++)
            {
                float Plain(Atom atom) =>
                    (float)atom.Weights.Select((weight, i) => weight * rows[row, (atom.FirstBand + i) % bands]).Sum();
                AssertClose([.. atoms.Select(Plain)], output[row].ToArray());
            }
        });

    [Theory]
    [InlineData(DtcwtPart.Real, 1)]
    [InlineData(DtcwtPart.Imaginary, -1)]
    public void SymmetricWaveletsAreEvenOrOddAtEveryLevel(DtcwtPart part, int parity)
    {
        const int Bands = 256;
        Spectra impulses = Spectra.Unlabeled([.. Enumerable.Range(0, Bands)
            .Select(at => Enumerable.Range(0, Bands).Select(band => band == at ? 1f : 0).ToArray())]);
        SpectralTransformer<DtcwtModel> fitted = Symmetric(part).Fit(impulses);
        float[][] responses = fitted.Transform(impulses).Vectors("Features");

        // The middle coefficient of each subband is clear of the mirrored ends.
        var subbands = fitted.Model.Coefficients.Index().GroupBy(pair => (pair.Item.Level, pair.Item.IsLowpass));
        Assert.Equal(5, subbands.Count());
        foreach ((int slot, WaveletCoefficient middle) in subbands.Select(all => all.ElementAt(all.Count() / 2)))
        {
            int width = 1 << middle.Level;
            float[] atom = [.. responses.Skip(width).Select(response => response[slot])];

            Assert.True(atom.Max(Math.Abs) > 0.1);
            AssertClose(atom, [.. Enumerable.Reverse(atom).Select(weight => parity * weight)]);
            Assert.Equal(Bands + width - 1, middle.FirstBand + middle.LastBand);
        }
    }

    [Fact]
    public void TheSymmetricTransformIsThePlainOneTurnedAndInverts() =>
        Gen.Select(Gen.Int[1, 220], Gen.Int[1, 6], Gen.Int).ForAll(
            draw =>
            {
                (int bands, int levels, int seed) = draw;
                float[] spectrum = Noise(bands, seed);
                float[] Plain(DtcwtPart part) =>
                    Apply(_transforms.FeaturizeDtcwt("Features", levels: levels, part: part), spectrum).Output;
                float[] Turned(DtcwtPart part) => Apply(Symmetric(part, levels), spectrum).Output;
                Complex[] expected = [.. Plain(DtcwtPart.Real).Zip(Plain(DtcwtPart.Imaginary), (re, im) =>
                    new Complex(re, im) * Complex.FromPolarCoordinates(1, -Math.PI / 4))];
                var (model, both) = Apply(Symmetric(DtcwtPart.RealAndImaginary, levels), spectrum);

                AssertClose([.. expected.Select(z => (float)z.Real)], Turned(DtcwtPart.Real));
                AssertClose([.. expected.Select(z => (float)z.Imaginary)], Turned(DtcwtPart.Imaginary));
                AssertClose(
                    Turned(DtcwtPart.Imaginary),
                    [.. Plain(DtcwtPart.Magnitude).Zip(Turned(DtcwtPart.Phase), (r, angle) => r * MathF.Sin(angle))]);
                AssertClose(spectrum, model.Invert(both));
            },
            count: 30);

    [Fact]
    public void ASavedModelKeepsThePapersPhase()
    {
        Spectra rows = Spectra.Unlabeled(Noise(50, 1));
        ITransformer fitted = _transforms.FeaturizeDtcwt(DtcwtEstimator.Options.Paper()).Fit(rows);

        Assert.Equal(
            Apply(Symmetric(DtcwtPart.Imaginary), rows.Rows[0]).Output,
            Fitting.Load(fitted.Save()).Transform(rows).Vectors("Features")[0]);
    }

    [Fact]
    public void MagnitudeAndPhaseArePolarForms()
    {
        float[] spectrum = Noise(50, 1);
        var polar = Dtcwt(spectrum, DtcwtPart.Magnitude).Zip(Dtcwt(spectrum, DtcwtPart.Phase)).ToArray();

        AssertClose(Dtcwt(spectrum, DtcwtPart.Real), [.. polar.Select(z => z.First * MathF.Cos(z.Second))]);
        AssertClose(Dtcwt(spectrum, DtcwtPart.Imaginary), [.. polar.Select(z => z.First * MathF.Sin(z.Second))]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TheDualTreesEnergyVariesLessUnderAShift(int level)
    {
        double Variation<TModel>(SpectralEstimator<TModel> estimator)
            where TModel : WaveletModel
        {
            double[] energies = [.. Enumerable.Range(0, 16).Select(shift =>
            {
                float[] impulse = [.. Enumerable.Range(0, 256).Select(band => band == 120 + shift ? 1f : 0)];
                var (model, output) = Apply(estimator, impulse);
                return output
                    .Where((_, i) => model.Coefficients[i] is { IsLowpass: false } c && c.Level == level)
                    .Sum(x => (double)x * x);
            })];
            return (energies.Max() - energies.Min()) / energies.Average();
        }

        Assert.InRange(
            Variation(_transforms.FeaturizeDtcwt("Features", part: DtcwtPart.Magnitude)),
            0,
            Variation(_transforms.FeaturizeDwt("Features")) / 3);
    }

    [Fact]
    public void TheStrongestCoefficientOfEachLevelCoversASpike()
    {
        var (model, output) = Apply(
            _transforms.FeaturizeDtcwt("Features", part: DtcwtPart.Magnitude),
            [.. Enumerable.Range(0, 200).Select(band => band == 77 ? 1f : 0)]);

        foreach (var level in model.Coefficients.Zip(output).GroupBy(pair => pair.First.Level))
        {
            WaveletCoefficient strongest = level.MaxBy(pair => pair.Second).First;
            Assert.InRange(400 + 10 * 77, strongest.FirstWavelength.Value, strongest.LastWavelength.Value);
            Assert.InRange(strongest.LastBand - strongest.FirstBand, 1, 3 << level.Key);
        }

        Assert.Equal(output.Sum(), model.SpreadOverBands(output).Sum(), 1e-4);
        Assert.InRange(model.SpreadOverBands(output).Index().MaxBy(pair => pair.Item).Index, 76, 78);
    }

    [Fact]
    public void SlotsAreNamedByLevelPartAndPosition()
    {
        Spectra rows = Spectra.Unlabeled(Noise(200, 1));
        IDataView transformed = _transforms.FeaturizeDtcwt("Features").Fit(rows).Transform(rows);
        string[] names = transformed.Schema["Features"].SlotNames();

        Assert.Equal(208, names.Distinct().Count());
        Assert.Equal(["L1 imag 0", "L3 imag 12", "L4 low imag 12"], [names[0], names[104 + 52 + 12], names[^1]]);
    }

    [Fact]
    public void OnePartAloneIsNotInverted()
    {
        var (model, output) = Apply(_transforms.FeaturizeDtcwt("Features"), Noise(32, 1));

        var error = Assert.Throws<InvalidOperationException>(() => model.Invert(output));
        Assert.Contains("RealAndImaginary", error.Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => _transforms.FeaturizeDwt("Features", levels: 0));
    }

    private static float[] Noise(int length, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextSingle())];
    }

    private static (TModel Model, float[] Output) Apply<TModel>(SpectralEstimator<TModel> estimator, float[] spectrum)
        where TModel : WaveletModel
    {
        Spectra rows = Spectra.Unlabeled(spectrum);
        SpectralTransformer<TModel> transformer = estimator.Fit(rows.View(new MLContext(0)));
        return (transformer.Model, transformer.Transform(rows).Vectors("Features")[0]);
    }

    private static void AssertClose(float[] expected, float[] actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-5);

    private DtcwtEstimator Symmetric(DtcwtPart part, int levels = 4) =>
        _transforms.FeaturizeDtcwt(new DtcwtEstimator.Options { Part = part, Levels = levels, Symmetric = true });

    private float[] Dtcwt(float[] spectrum, DtcwtPart part) =>
        Apply(_transforms.FeaturizeDtcwt("Features", part: part), spectrum).Output;

    private float[] Dwt(float[] spectrum) => Apply(_transforms.FeaturizeDwt("Features"), spectrum).Output;
}
