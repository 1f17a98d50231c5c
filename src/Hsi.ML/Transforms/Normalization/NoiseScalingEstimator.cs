using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>
/// Divides each band by the deviation of its residual when regressed on the other bands, so that every band is
/// equally noisy. It needs no labels and does not centre the data.
/// </summary>
public sealed class NoiseScalingEstimator : SpectralEstimator<NoiseScalingModel>
{
    internal NoiseScalingEstimator(object catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override OutputSlots Slots => OutputSlots.SameBands;

    private protected override NoiseScalingModel Learn(ITrainingData data, FitContext context)
    {
        var spectra = new RunningCovariance(data.Bands.Count);
        data.Stream(context, spectra.Add);
        (double[] mean, RowMatrix<double> covariance) = spectra.Result();
        double[] factors = BandNoise.InverseDeviations(covariance, mean, spectra.Count);
        return new NoiseScalingModel(Array.ConvertAll(factors, factor => (float)Math.Min(factor, float.MaxValue)));
    }

    /// <summary>The settings of <see cref="NoiseScalingEstimator"/>.</summary>
    public sealed class Options : TransformOptions;
}
