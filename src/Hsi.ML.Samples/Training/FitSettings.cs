using Hsi.ML.Scenes;
using Microsoft.ML;
using static Microsoft.ML.MulticlassClassificationCatalog;

namespace Hsi.ML.Samples.Training;

/// <summary>What the command line asks of every estimator in a pipeline.</summary>
internal sealed record FitSettings(MLContext ML, int Seed, int? Threads, CancellationToken CancellationToken)
{
    public bool AsInPaper { get; init; }

    /// <summary>The value of <c>--features</c>, which replaces a method's own.</summary>
    public Featurizer? Features { get; init; }

    public bool SelectsFeatures { get; init; }

    public double? RejectionThreshold { get; init; }

    public IProgress<double>? Progress { get; init; }

    public MulticlassClassificationTrainers Trainers => ML.MulticlassClassification.Trainers;

    public FitSettings ForRepeat(int repeat) => this with { Seed = unchecked(Seed + repeat) };

    public ClassifySceneOptions SceneOptions() =>
        new() { NumberOfThreads = Threads, CancellationToken = CancellationToken };

    /// <summary>An estimator's default options, or its published ones if it has any and they were asked for.</summary>
    public TOptions Options<TOptions>(Func<TOptions>? paper = null)
        where TOptions : EstimatorOptions, new()
    {
        TOptions options = AsInPaper && paper is not null ? paper() : new TOptions();
        options.Seed = Seed;
        options.NumberOfThreads = Threads;
        options.Progress = Progress;
        options.CancellationToken = CancellationToken;
        if (options is TrainerOptions trainer)
            trainer.RejectionThreshold = RejectionThreshold;
        return options;
    }
}
