using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>A wavelet transform that the paper compares: a part of the DTCWT, or with no part the DWT.</summary>
internal sealed record WaveletInput(string Name, DtcwtPart? Part)
{
    public static WaveletInput Dwt { get; } = new("DWT", Part: null);

    public static WaveletInput Odd { get; } = new("DTCWT imaginary (odd)", DtcwtPart.Imaginary);

    public static WaveletInput Even { get; } = new("DTCWT real (even)", DtcwtPart.Real);

    public static WaveletInput Magnitude { get; } = new("DTCWT magnitude", DtcwtPart.Magnitude);

    public static WaveletInput Phase { get; } = new("DTCWT phase", DtcwtPart.Phase);

    /// <summary>The transform at the paper's best depth, four levels. It learns nothing but the rows' bands.</summary>
    public (ITransformer Transformer, WaveletModel Model) Fit(MLContext ml, IDataView rows)
    {
        DtcwtEstimator.Options paper = DtcwtEstimator.Options.Paper();
        if (Part is null)
        {
            SpectralTransformer<DwtModel> dwt = ml.Transforms.FeaturizeDwt("Features", levels: paper.Levels).Fit(rows);
            return (dwt, dwt.Model);
        }

        paper.Part = Part.Value;
        SpectralTransformer<DtcwtModel> dtcwt = ml.Transforms.FeaturizeDtcwt(paper).Fit(rows);
        return (dtcwt, dtcwt.Model);
    }
}
