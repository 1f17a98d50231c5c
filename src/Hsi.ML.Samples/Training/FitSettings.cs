using Hsi.ML.Recipes;
using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Training;

/// <summary>What the command line asks of every estimator in a pipeline.</summary>
internal sealed record FitSettings(MLContext ML, int Seed, int? Threads, CancellationToken CancellationToken)
{
    public bool AsInPaper { get; init; }

    /// <summary>The value of <c>--features</c>, which replaces a method's own.</summary>
    public string? Features { get; init; }

    public bool SelectsFeatures { get; init; }

    public double? RejectionThreshold { get; init; }

    /// <summary>The value of <c>--resample-to</c>.</summary>
    public TargetSensor? Target { get; init; }

    /// <summary>Brings loaded rows to the bands that the model is trained on.</summary>
    public IDataView Resample(IDataView rows) => Target?.Resample(ML, rows) ?? rows;

    public FitSettings ForRepeat(int repeat) => this with { Seed = unchecked(Seed + repeat) };

    public ClassifySceneOptions SceneOptions() =>
        new() { NumberOfThreads = Threads, CancellationToken = CancellationToken };

    public RecipeOptions RecipeOptions(string method, IProgress<double> progress) => new()
    {
        Method = method,
        Features = Features,
        AsInPaper = AsInPaper,
        SelectFeatures = SelectsFeatures,
        RejectionThreshold = RejectionThreshold,
        Seed = Seed,
        NumberOfThreads = Threads,
        Progress = progress,
        CancellationToken = CancellationToken,
    };

    public RecipeEstimator Recipe(string method, IProgress<double> progress) =>
        ML.MulticlassClassification.Recipe(RecipeOptions(method, progress));
}
