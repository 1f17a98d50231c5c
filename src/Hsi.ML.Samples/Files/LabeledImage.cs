using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Files;

/// <summary>A scene, its ground truth, and the filter that <c>--smooth</c> puts on it.</summary>
internal sealed record LabeledImage(Scene Original, ClassMap Truth, GuidedFilter? Filter = null)
{
    /// <summary>The scene as a model sees it.</summary>
    public Scene Scene { get; init; } = Filter?.Apply(Original) ?? Original;

    /// <summary>How the ground truth was read, which holds for any other class image too.</summary>
    public LabelOptions? LabelOptions { get; init; }

    public IDataView Load(MLContext ml, ClassMap labels)
    {
        // Without the cache, every pass of every fit would filter the scene again.
        IDataView rows = ml.Data.LoadLabeledPixels(Scene, labels);
        return Filter is null ? rows : ml.Data.Cache(rows);
    }
}
