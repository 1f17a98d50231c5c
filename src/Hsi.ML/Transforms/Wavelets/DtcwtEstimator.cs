using Hsi.ML.Learning;

namespace Hsi.ML.Transforms;

/// <summary>
/// The dual-tree complex wavelet transform of each spectrum (Mendenhall and Merényi, 2006).
/// </summary>
public sealed class DtcwtEstimator : SpectralEstimator<DtcwtModel>
{
    private readonly Options _options;

    internal DtcwtEstimator(object catalog, Options options)
        : base(catalog, options) => _options = options;

    private protected override DtcwtModel Learn(ITrainingData data, FitContext context) =>
        new(data.Bands.Count, _options.Levels, [.. data.Bands.Wavelengths ?? []], _options.Part);

    /// <summary>The settings of <see cref="DtcwtEstimator"/>.</summary>
    public sealed class Options : WaveletOptions
    {
        /// <summary>The part of the complex coefficients to output.</summary>
        public DtcwtPart Part { get; set; }

        private protected override void Validate()
        {
            base.Validate();
            Require(Enum.IsDefined(Part), nameof(Part), "a DtcwtPart");
        }
    }
}
