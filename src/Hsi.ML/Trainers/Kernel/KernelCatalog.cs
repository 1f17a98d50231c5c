using Hsi.ML.Trainers;
using static Microsoft.ML.MulticlassClassificationCatalog;

namespace Hsi.ML;

/// <summary>Makes the kernel classifier.</summary>
public static class KernelCatalog
{
    /// <summary>Kernel ridge regression. Put <c>ScaleByNoise</c> and <c>WhitenWithinClasses</c> ahead of it.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="labelColumnName">The column of classes, a key.</param>
    /// <param name="featureColumnName">The column of features, a fixed-size vector of <see cref="float"/>.</param>
    public static KernelRidgeTrainer KernelRidge(
        this MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features") =>
        catalog.KernelRidge(new KernelRidgeTrainer.Options
        {
            LabelColumnName = labelColumnName,
            FeatureColumnName = featureColumnName,
        });

    /// <summary>Kernel ridge regression. Put <c>ScaleByNoise</c> and <c>WhitenWithinClasses</c> ahead of it.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="options">The settings.</param>
    public static KernelRidgeTrainer KernelRidge(
        this MulticlassClassificationTrainers catalog, KernelRidgeTrainer.Options options) =>
        new(catalog, EstimatorOptions.CheckedCopy(options));
}
