using Microsoft.ML;
using Microsoft.ML.Data;
using static Microsoft.ML.Transforms.ValueToKeyMappingEstimator;

namespace Hsi.ML.Samples.Training;

/// <summary>Makes one estimator of a pipeline, or none where the settings leave it out.</summary>
internal delegate IEstimator<ITransformer>? Stage(FitSettings fit);

/// <summary>A value of <c>--method</c>: a trainer and the stages that prepare its features.</summary>
internal sealed record Method(string Name, IReadOnlyList<Stage> Preprocessing, Stage Trainer)
{
    public TransformerChain<ITransformer> Fit(IDataView rows, FitSettings fit, IProgress<double> progress)
    {
        // Keys by value give every fold the same order of classes, whichever rows it meets first.
        IEstimator<ITransformer> pipeline =
            fit.ML.Transforms.Conversion.MapValueToKey("Label", keyOrdinality: KeyOrdinality.ByValue);
        foreach (Stage stage in Preprocessing)
            pipeline = stage(fit) is { } estimator ? pipeline.Append(estimator) : pipeline;

        TransformerChain<ITransformer> model = pipeline.Append(Trainer(fit with { Progress = progress })).Fit(rows);
        fit.CancellationToken.ThrowIfCancellationRequested();
        return model;
    }

    public override string ToString() => Name;
}
