using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Microsoft.ML.Data;
using static Microsoft.ML.Transforms.ValueToKeyMappingEstimator;

namespace Hsi.ML.Samples.Training;

/// <summary>Makes one estimator of a pipeline, or none where the settings leave it out.</summary>
internal delegate IEstimator<ITransformer>? Stage(FitSettings fit);

/// <summary>A value of <c>--method</c>: a trainer and the stages that prepare its features.</summary>
internal sealed record Method(
    string Name, IReadOnlyList<Stage> Preprocessing, Stage Trainer, Featurizer? Features = null)
{
    public TransformerChain<ITransformer> Fit(IDataView rows, FitSettings fit, IProgress<double> progress)
    {
        double selecting = fit.SelectsFeatures ? 0.5 : 0;
        IEstimator<ITransformer> pipeline = Prepare(fit);
        var selection = new ProgressRelay(x => progress.Report(x * selecting));
        if (fit.SelectsFeatures)
            pipeline = pipeline.Append(Select(fit with { Progress = selection }));
        var training = new ProgressRelay(x => progress.Report(selecting + x * (1 - selecting)));

        TransformerChain<ITransformer> model = pipeline.Append(Trainer(fit with { Progress = training })).Fit(rows);
        fit.CancellationToken.ThrowIfCancellationRequested();
        return model;
    }

    /// <summary>The stages ahead of selection and the trainer.</summary>
    public IEstimator<ITransformer> Prepare(FitSettings fit)
    {
        // Keys by value give every fold the same order of classes, whichever rows it meets first.
        IEstimator<ITransformer> pipeline =
            fit.ML.Transforms.Conversion.MapValueToKey("Label", keyOrdinality: KeyOrdinality.ByValue);
        foreach (Stage stage in Preprocessing.Append((fit.Features ?? Features)?.Stage).OfType<Stage>())
            pipeline = stage(fit) is { } estimator ? pipeline.Append(estimator) : pipeline;
        return pipeline;
    }

    public static RelevanceSelectionEstimator Select(FitSettings fit)
    {
        var options = fit.Options<RelevanceSelectionEstimator.Options>();
        options.Learner = fit.Options(GrlvqiTrainer.Options.Paper);
        options.ScaleByRelevance = true;
        return fit.ML.Transforms.FeatureSelection.SelectFeaturesBasedOnRelevance(options);
    }

    public override string ToString() => Name;
}
