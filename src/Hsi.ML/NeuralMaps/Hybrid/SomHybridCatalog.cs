using Hsi.ML.Trainers;
using static Microsoft.ML.MulticlassClassificationCatalog;

namespace Hsi.ML;

/// <summary>Makes the classifier that is built on a self-organising map.</summary>
public static class SomHybridCatalog
{
    /// <summary>A conscience self-organising map under a Widrow–Hoff output layer.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="labelColumnName">The column of classes, a key.</param>
    /// <param name="featureColumnName">The column of features, a fixed-size vector of <see cref="float"/>.</param>
    public static SomHybridTrainer SomHybrid(
        this MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features") =>
        catalog.SomHybrid(new SomHybridTrainer.Options
        {
            LabelColumnName = labelColumnName,
            FeatureColumnName = featureColumnName,
        });

    /// <summary>A conscience self-organising map under a Widrow–Hoff output layer.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="options">The settings.</param>
    public static SomHybridTrainer SomHybrid(
        this MulticlassClassificationTrainers catalog, SomHybridTrainer.Options options) =>
        new(catalog, EstimatorOptions.CheckedCopy(options));
}
