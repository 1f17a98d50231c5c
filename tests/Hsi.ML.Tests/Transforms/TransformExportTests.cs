using Hsi.ML.Tests.Support;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Tests.Transforms;

/// <summary>The ONNX forms at the edges that ordinary spectra do not reach.</summary>
public sealed class TransformExportTests
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(60)]
    public void TheContinuumOfRoughFlatAndNegativeSpectraAgrees(int bands) =>
        AssertAgrees(_ml.Transforms.RemoveContinuum("Features"), [.. Rough(bands), .. Flat(bands)]);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void UnitLengthAgreesOnFlatHugeAndTinySpectra(bool ensureZeroMean)
    {
        float[] Times(float factor) => [.. Rough(20)[0].Select(value => value * factor)];

        AssertAgrees(
            _ml.Transforms.NormalizeUnitLength("Features", ensureZeroMean: ensureZeroMean),
            [Times(1e25f), Times(1e-25f), .. Flat(20)]);
    }

    [Theory]
    [InlineData(DtcwtPart.Real)]
    [InlineData(DtcwtPart.Imaginary)]
    [InlineData(DtcwtPart.RealAndImaginary)]
    [InlineData(DtcwtPart.Magnitude)]
    [InlineData(DtcwtPart.Phase)]
    public void EveryPartOfTheDtcwtAgrees(DtcwtPart part) =>
        AssertAgrees(_ml.Transforms.FeaturizeDtcwt("Features", part: part), [.. Rough(32), new float[32]]);

    private static float[][] Rough(int bands)
    {
        var random = new Random(bands);
        return Spectra.Draw(40, 2, label => Enumerable.Range(0, bands).Select(_ => random.NextDouble() - label)).Rows;
    }

    private static float[][] Flat(int bands) => [new float[bands], [.. Enumerable.Repeat(0.3f, bands)]];

    private void AssertAgrees(IEstimator<ITransformer> transform, float[][] rows)
    {
        IDataView data = Spectra.Unlabeled(rows).View(_ml);
        OnnxRun.AssertAgrees(transform.Fit(data), data, rows, "Features");
    }
}
