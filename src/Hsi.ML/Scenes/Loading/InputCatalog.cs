using Hsi.ML.Scenes;
using Hsi.ML.Scenes.Loading;
using Microsoft.ML;

namespace Hsi.ML;

/// <summary>Opens a user's file without knowing beforehand whether it is a scene or a table.</summary>
public static class InputCatalog
{
    /// <summary>Opens a scene or a table of spectra, whichever the file holds.</summary>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="path">
    /// What <see cref="Scene.Open(string, SceneOptions)"/> or <see cref="SpectraLoadingCatalog.LoadSpectra"/> accepts.
    /// </param>
    /// <param name="options">The labels, a filter, and how to read either kind of file.</param>
    /// <exception cref="FileNotFoundException">A file or its companion is missing.</exception>
    /// <exception cref="InvalidDataException">A file is damaged or unsupported, or the labels are empty.</exception>
    /// <exception cref="ArgumentException">An option does not suit this file.</exception>
    /// <example>
    /// <code>
    /// InputData input = ml.Data.Open("tile.tif", new InputOptions { LabelsPath = "labels.tif" });
    /// ITransformer model = pipeline.Fit(input.Rows);
    /// </code>
    /// </example>
    public static InputData Open(this DataOperationsCatalog catalog, string path, InputOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return new InputOpener(catalog, path, options ?? new InputOptions()).Open();
    }
}
