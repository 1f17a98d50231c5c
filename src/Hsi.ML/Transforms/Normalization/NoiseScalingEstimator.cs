using Hsi.ML.Numerics;
using Hsi.ML.Plugin;
using Microsoft.ML;

namespace Hsi.ML.Transforms;

/// <summary>
/// Divides each band by the deviation of its residual when regressed on the other bands, so that every band is
/// equally noisy. It needs no labels and does not centre the data.
/// </summary>
public sealed class NoiseScalingEstimator : SpectralEstimator<NoiseScalingModel>
{
    private readonly Options _options;

    internal NoiseScalingEstimator(TransformsCatalog catalog, Options options)
        : base(catalog, options) => _options = options;

    private protected override NoiseScalingModel Learn(IDataView data, InputColumn input, FitContext context)
    {
        RowMatrix<float> rows = TrainingData.ReadSample(data, input, _options.MaximumExampleCount, context);
        double[] mean = Moments.Mean(rows);
        double[] factors = BandNoise.InverseDeviations(Moments.Covariance(rows, mean), mean, rows.Rows);
        return new NoiseScalingModel(Array.ConvertAll(factors, factor => (float)Math.Min(factor, float.MaxValue)));
    }

    /// <summary>The settings of <see cref="NoiseScalingEstimator"/>.</summary>
    public sealed class Options : TransformOptions
    {
        /// <summary>Beyond this many rows, a uniform random sample of them is used.</summary>
        public int MaximumExampleCount { get; set; } = 100_000;

        private protected override void Validate()
        {
            base.Validate();
            Require(MaximumExampleCount >= 2, nameof(MaximumExampleCount), "at least 2");
        }
    }
}
