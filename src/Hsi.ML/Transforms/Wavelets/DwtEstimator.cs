using Hsi.ML.Plugin;
using Microsoft.ML;

namespace Hsi.ML.Transforms;

/// <summary>The critically sampled 4-tap Daubechies transform of each spectrum. Fitting reads no rows.</summary>
public sealed class DwtEstimator : SpectralEstimator<DwtModel>
{
    private readonly Options _options;

    internal DwtEstimator(TransformsCatalog catalog, Options options)
        : base(catalog, options) => _options = options;

    private protected override DwtModel Learn(IDataView data, InputColumn input, FitContext context) =>
        new(input.Size, _options.Levels, input.Wavelengths);

    /// <summary>The settings of <see cref="DwtEstimator"/>.</summary>
    public sealed class Options : WaveletOptions;
}
