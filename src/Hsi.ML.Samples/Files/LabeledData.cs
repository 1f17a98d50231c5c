using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Files;

/// <summary>What <c>--data</c> and <c>--labels</c> name: labelled rows, and their scene if they have one.</summary>
internal sealed record LabeledData(
    IDataView Rows, LabeledImage? Image, IReadOnlyList<string> Files, int ExcludedBandCount = 0)
{
    public ClassLegend? Legend => ClassLegend.FromSchema(Rows.Schema);

    public static LabeledData Open(MLContext ml, DataSource source, string? labelsPath, GuidedFilter? filter)
    {
        LabeledData data = labelsPath is null ? OpenTable(ml, source) : OpenImage(ml, source, labelsPath, filter);
        return filter is null || data.Image is not null ? data : throw NeedsScene("--smooth");
    }

    public LabeledImage RequireImage(string user) => Image ?? throw NeedsScene(user);

    public static ArgumentException NeedsScene(string user) =>
        new($"{user} needs a scene, but --data is a table of spectra.");

    private static LabeledData OpenImage(MLContext ml, DataSource source, string labelsPath, GuidedFilter? filter)
    {
        if (source.IsNamedAsTable)
            throw new ArgumentException("--labels is for a scene. Name a table's classes with --label-column.");
        if (source.Layout is not null)
            throw source.MisplacedLayout();

        // The overload that takes paths is the one that notices swapped arguments.
        IDataView rows = ml.Data.LoadLabeledPixels(source.Path, labelsPath);
        if (rows.GetRowCount() == 0)
            throw new InvalidDataException($"'{labelsPath}' labels no pixel: all its values are 0 or no-data.");

        // A matrix of spectra opens as a picture of one band, but loads as rows of many.
        if (source.FindScene()?.Bands is null or 1 && rows.Schema["Features"].Type is VectorDataViewType { Size: > 1 })
        {
            if (source.ExcludedBands.Count > 0)
                throw new ArgumentException("--exclude-bands needs a matrix and its labels in one file, no --labels.");
            return new LabeledData(rows, Image: null, [source.Path, labelsPath]);
        }

        var image = new LabeledImage(source.OpenScene(), ClassMap.Open(labelsPath), filter);
        string[] files = [.. image.Original.Files, .. Scene.Open(labelsPath).Files];
        return new LabeledData(image.Load(ml, image.Truth), image, files, source.ExcludedBands.Count);
    }

    private static LabeledData OpenTable(MLContext ml, DataSource source)
    {
        IDataView rows;
        try
        {
            rows = source.OpenTable(ml);
        }
        catch (Exception error) when (error is InvalidDataException or IOException && source.FindScene() is not null)
        {
            throw new ArgumentException($"'{source.Path}' holds no labels. Give its class image with --labels.", error);
        }

        return rows.Schema.GetColumnOrNull("Label") is null
            ? throw new ArgumentException($"'{source.Path}' has no column of classes. Name one with --label-column.")
            : new LabeledData(rows, Image: null, [source.Path], source.ExcludedBands.Count);
    }
}
