using Hsi.ML.Trainers;
using static Microsoft.ML.MulticlassClassificationCatalog;

namespace Hsi.ML;

/// <summary>Makes the subspace classifiers.</summary>
public static class SubspaceCatalog
{
    /// <summary>The averaged learning subspace method: a learned linear subspace for each class.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="labelColumnName">The column of classes, a key.</param>
    /// <param name="featureColumnName">The column of features, a fixed-size vector of <see cref="float"/>.</param>
    /// <param name="dimension">The dimension of the subspaces; by default it is chosen from the data.</param>
    public static AlsmTrainer Alsm(
        this MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        int? dimension = null) =>
        catalog.Alsm(new AlsmTrainer.Options
        {
            LabelColumnName = labelColumnName,
            FeatureColumnName = featureColumnName,
            Dimension = dimension,
        });

    /// <summary>The averaged learning subspace method: a learned linear subspace for each class.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="options">The settings.</param>
    public static AlsmTrainer Alsm(
        this MulticlassClassificationTrainers catalog, AlsmTrainer.Options options) =>
        new(catalog, EstimatorOptions.CheckedCopy(options));

    /// <summary>CLAFIC: each class is the span of the leading eigenvectors of its spectra.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="labelColumnName">The column of classes, a key.</param>
    /// <param name="featureColumnName">The column of features, a fixed-size vector of <see cref="float"/>.</param>
    /// <param name="dimension">The dimension of the subspaces; by default it is chosen from the data.</param>
    public static ClaficTrainer Clafic(
        this MulticlassClassificationTrainers catalog,
        string labelColumnName = "Label",
        string featureColumnName = "Features",
        int? dimension = null) =>
        catalog.Clafic(new ClaficTrainer.Options
        {
            LabelColumnName = labelColumnName,
            FeatureColumnName = featureColumnName,
            Dimension = dimension,
        });

    /// <summary>CLAFIC: each class is the span of the leading eigenvectors of its spectra.</summary>
    /// <param name="catalog">The catalog of multiclass trainers.</param>
    /// <param name="options">The settings.</param>
    public static ClaficTrainer Clafic(
        this MulticlassClassificationTrainers catalog, ClaficTrainer.Options options) =>
        new(catalog, EstimatorOptions.CheckedCopy(options));
}
