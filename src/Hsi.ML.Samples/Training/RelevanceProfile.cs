using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Samples.Training;

/// <summary>Traces the relevances in a fitted pipeline back to the bands of its input.</summary>
internal static class RelevanceProfile
{
    /// <summary>One relevance per band; null if the pipeline learned none, or mixes the bands.</summary>
    public static IReadOnlyList<double>? ByBand(IEnumerable<ITransformer> pipeline)
    {
        WaveletModel? wavelets = null;
        foreach (SpectralModel model in pipeline.Select(ModelOf).OfType<SpectralModel>())
        {
            IReadOnlyList<float>? relevances =
                (model as FeatureSelectionModel)?.Relevances ?? (model as LvqModel)?.Relevances;
            if (relevances is not null && relevances.Min() < relevances.Max())
                return wavelets?.SpreadOverBands(relevances) ?? [.. relevances.Select(value => (double)value)];
            if (model is not WaveletModel && !KeepsBands(model))
                break;
            wavelets ??= model as WaveletModel;
        }

        return null;
    }

    public static SpectralModel? ModelOf(ITransformer stage) => (stage as SpectralTransformerBase)?.Model;

    private static bool KeepsBands(SpectralModel model) =>
        model is UnitLengthModel or NoiseScalingModel or SnvModel or SavitzkyGolayModel or ContinuumRemovalModel;
}
