using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML;

/// <summary>Makes the transform that whitens spectra within their classes.</summary>
public static class WhiteningCatalog
{
    /// <summary>
    /// A few features of each spectrum's shape and brightness, in which what varies within a class counts for less.
    /// Put <c>ScaleByNoise</c> before it, and no scaling to unit length.
    /// </summary>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="outputColumnName">The column to add.</param>
    /// <param name="inputColumnName">The vector column to read; by default, the output's name.</param>
    /// <param name="labelColumnName">The column of classes, a key.</param>
    /// <param name="rank">The most features to give.</param>
    public static WhiteningEstimator WhitenWithinClasses(
        this TransformsCatalog catalog,
        string outputColumnName,
        string? inputColumnName = null,
        string labelColumnName = "Label",
        int rank = 24) =>
        catalog.WhitenWithinClasses(new WhiteningEstimator.Options
        {
            OutputColumnName = outputColumnName,
            InputColumnName = inputColumnName,
            LabelColumnName = labelColumnName,
            Rank = rank,
        });

    /// <summary>
    /// A few features of each spectrum's shape and brightness, in which what varies within a class counts for less.
    /// Put <c>ScaleByNoise</c> before it, and no scaling to unit length.
    /// </summary>
    /// <param name="catalog">The catalog of transforms.</param>
    /// <param name="options">The settings.</param>
    public static WhiteningEstimator WhitenWithinClasses(
        this TransformsCatalog catalog, WhiteningEstimator.Options options) =>
        new(catalog, EstimatorOptions.CheckedCopy(options));
}
