using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Files;

/// <summary>A scene, its ground truth, and the filter that <c>--smooth</c> puts on it.</summary>
internal sealed record LabeledImage(Scene Original, ClassMap Truth, GuidedFilter? Filter = null)
{
    private const long MostCachedValues = 32_000_000;

    /// <summary>The scene as a model sees it.</summary>
    public Scene Scene { get; init; } = Filter?.Apply(Original) ?? Original;

    /// <summary>How the ground truth was read, which holds for any other class image too.</summary>
    public LabelOptions? LabelOptions { get; init; }

    public IDataView Load(MLContext ml, ClassMap labels)
    {
        // A cache saves filtering the scene on every pass of a fit, but holds the rows a second time.
        IDataView rows = ml.Data.LoadLabeledPixels(Scene, labels);
        return Filter is null || rows.GetRowCount() * Scene.UsedBands.Count > MostCachedValues
            ? rows
            : ml.Data.Cache(rows);
    }
}
