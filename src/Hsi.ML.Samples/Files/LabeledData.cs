using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Files;

/// <summary>What <c>--data</c> and <c>--labels</c> name: labelled rows, and the scene that they come from.</summary>
internal sealed record LabeledData(IDataView Rows, Scene Scene, ClassMap Truth, IReadOnlyList<string> Files)
{
    public ClassLegend? Legend => ClassLegend.FromSchema(Rows.Schema);

    public static LabeledData Open(MLContext ml, string dataPath, string? labelsPath)
    {
        Scene scene = Scene.Open(dataPath);
        if (labelsPath is null)
            throw new ArgumentException($"'{dataPath}' holds no labels. Give its class image with --labels.");

        // The overload that takes paths is the one that notices swapped arguments.
        IDataView rows = ml.Data.LoadLabeledPixels(dataPath, labelsPath);
        return rows.GetRowCount() == 0
            ? throw new InvalidDataException($"'{labelsPath}' labels no pixel: all its values are 0 or no-data.")
            : new(rows, scene, ClassMap.Open(labelsPath), [.. scene.Files, .. Scene.Open(labelsPath).Files]);
    }
}
