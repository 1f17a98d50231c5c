using Hsi.ML.Trainers;
using static Microsoft.ML.MulticlassClassificationCatalog;

namespace Hsi.ML;

/// <summary>Makes the Gaussian classifiers.</summary>
public static class GaussianCatalog
{
    /// <summary>A mixture of Gaussians for each class, with its subclasses found by BIC.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="labelColumnName">The column of classes, a key.</param>
    /// <param name="featureColumnName">The column of features, a fixed-size vector of <see cref="float"/>.</param>
    public static GaussianMixtureTrainer GaussianMixture(
        this MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features") =>
        catalog.GaussianMixture(new GaussianMixtureTrainer.Options
        {
            LabelColumnName = labelColumnName,
            FeatureColumnName = featureColumnName,
        });

    /// <summary>A mixture of Gaussians for each class, with its subclasses found by BIC.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="options">The settings.</param>
    public static GaussianMixtureTrainer GaussianMixture(
        this MulticlassClassificationTrainers catalog, GaussianMixtureTrainer.Options options) =>
        new(catalog, EstimatorOptions.CheckedCopy(options));

    /// <summary>One Gaussian for each class: the quadratic classifier.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="labelColumnName">The column of classes, a key.</param>
    /// <param name="featureColumnName">The column of features, a fixed-size vector of <see cref="float"/>.</param>
    public static GaussianMaximumLikelihoodTrainer GaussianMaximumLikelihood(
        this MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features") =>
        catalog.GaussianMaximumLikelihood(new GaussianMaximumLikelihoodTrainer.Options
        {
            LabelColumnName = labelColumnName,
            FeatureColumnName = featureColumnName,
        });

    /// <summary>One Gaussian for each class: the quadratic classifier.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="options">The settings.</param>
    public static GaussianMaximumLikelihoodTrainer GaussianMaximumLikelihood(
        this MulticlassClassificationTrainers catalog, GaussianMaximumLikelihoodTrainer.Options options) =>
        new(catalog, EstimatorOptions.CheckedCopy(options));
}
