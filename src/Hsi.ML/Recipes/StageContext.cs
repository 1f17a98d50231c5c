using Hsi.ML.Plugin;
using Microsoft.ML;
using static Microsoft.ML.ClusteringCatalog;
using static Microsoft.ML.MulticlassClassificationCatalog;

namespace Hsi.ML.Recipes;

/// <summary>Makes one estimator of a recipe, or none where the options leave it out.</summary>
internal delegate IEstimator<ITransformer>? Stage(StageContext context);

/// <summary>What a stage is made from: the catalogs, the recipe's options and its own part of the progress.</summary>
internal sealed class StageContext(TrainCatalogBase catalog, RecipeOptions recipe, IProgress<double>? progress)
{
    /// <summary>The user's settings, which only the trainer's stage is given.</summary>
    public IReadOnlyDictionary<string, string>? Settings { get; init; }

    public bool AsInPaper => recipe.AsInPaper;

    public TransformsCatalog Transforms => SiblingCatalogs.TransformsOf(catalog);

    public MulticlassClassificationTrainers Trainers => ((MulticlassClassificationCatalog)catalog).Trainers;

    public ClusteringTrainers Maps => ((ClusteringCatalog)catalog).Trainers;

    /// <summary>An estimator's default options, or its published ones if it has any and they were asked for.</summary>
    public TOptions Options<TOptions>(Func<TOptions>? paper = null)
        where TOptions : EstimatorOptions, new()
    {
        TOptions options = AsInPaper && paper is not null ? paper() : new TOptions();
        options.Seed = recipe.Seed;
        options.NumberOfThreads = recipe.NumberOfThreads;
        options.Progress = progress;
        options.CancellationToken = recipe.CancellationToken;
        if (options is TrainerOptions trainer)
        {
            trainer.Balance = recipe.Balance;
            trainer.RejectionThreshold = recipe.RejectionThreshold;
            trainer.GroupColumnName = recipe.GroupColumnName;
        }

        if (Settings is not null && options is not TransformOptions)
            TrainerSettings.Apply(Settings, options);
        return options;
    }
}
