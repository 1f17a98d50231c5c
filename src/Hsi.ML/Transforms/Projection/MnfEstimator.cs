using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>How the minimum noise fraction transform estimates the noise.</summary>
public enum NoiseEstimate
{
    /// <summary>From each band's residual when regressed on the others. The rows may come in any order.</summary>
    BandRegression = 0,

    /// <summary>
    /// From the differences of consecutive rows, which are neighbouring pixels in data from <c>LoadScene</c>.
    /// </summary>
    ShiftDifference = 1,
}

/// <summary>
/// The minimum noise fraction transform (Green et al., 1988): the directions of highest signal-to-noise ratio, each
/// scaled to unit noise. It needs no labels, and streams the rows once.
/// </summary>
public sealed class MnfEstimator : SpectralEstimator<ProjectionModel>
{
    private readonly Options _options;

    internal MnfEstimator(object catalog, Options options)
        : base(catalog, options) => _options = options;

    private protected override ProjectionModel Learn(ITrainingData data, FitContext context)
    {
        RunningCovariance spectra = new(data.Bands.Count), differences = new(data.Bands.Count);
        float[] previous = new float[data.Bands.Count];
        data.Stream(context, row =>
        {
            if (_options.Noise == NoiseEstimate.ShiftDifference && spectra.Count > 0)
            {
                TensorPrimitives.Subtract(row, previous, previous);
                differences.Add(previous);
            }

            row.CopyTo(previous);
            spectra.Add(row);
        });

        // A difference holds the noise of two pixels.
        (double[] mean, RowMatrix<double> covariance) = spectra.Result();
        RowMatrix<double> noise = differences.Result().Covariance;
        TensorPrimitives.Divide(noise.Storage, 2, noise.Storage);
        if (_options.Noise == NoiseEstimate.BandRegression)
        {
            foreach ((int band, double factor) in BandNoise.InverseDeviations(covariance, mean, spectra.Count).Index())
                noise[band, band] = factor > 0 ? 1 / (factor * factor) : 0;
        }

        return ProjectionModel.Solve("MNF", mean, covariance, noise, _options.Rank);
    }

    /// <summary>The settings of <see cref="MnfEstimator"/>.</summary>
    public sealed class Options : TransformOptions
    {
        /// <summary>The number of features to give, or that of the input if it is smaller.</summary>
        public int Rank { get; set; } = 15;

        /// <summary>How the noise is estimated.</summary>
        public NoiseEstimate Noise { get; set; }

        private protected override void Validate()
        {
            base.Validate();
            Require(Rank >= 1, nameof(Rank), "at least 1");
            Require(Enum.IsDefined(Noise), nameof(Noise), "a NoiseEstimate");
        }
    }
}
