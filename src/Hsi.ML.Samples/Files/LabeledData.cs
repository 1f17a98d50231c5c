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
        InputData input = source.Open(ml, InputPreference.Table, labelsPath, filter);
        LabeledImage? image = null;
        if (input is { Scene: { } scene, UnfilteredScene: { } original })
        {
            ClassMap truth = input.Labels
                ?? throw new ArgumentException($"'{source.Path}' holds no labels. Give its class image with --labels.");
            image = new LabeledImage(original, truth, filter) { Scene = scene, LabelOptions = source.Labels };
        }

        if (input.Rows.Schema.GetColumnOrNull("Label") is null)
            throw new ArgumentException($"'{source.Path}' has no column of classes. Name one with --label-column.");
        if (image is null && HasTooManyClasses(input.Rows))
        {
            throw new InvalidDataException(
                $"'{labelsPath ?? source.Path}' has more than {ClassMap.MaxClassCount} different labels, which is the "
                + "limit for classes. They may be measurements or identifiers: see --label-column.");
        }

        return new LabeledData(input.Rows, image, input.Files, source.ExcludedBands.Count);
    }

    public LabeledImage RequireImage(string user) => Image ?? throw NeedsScene(user);

    public static ArgumentException NeedsScene(string user) =>
        new($"{user} needs a scene, but --data is a table of spectra.");

    private static bool HasTooManyClasses(IDataView table) => table.Schema["Label"].Type is TextDataViewType
        ? table.GetColumn<string>("Label").Except([""]).Skip(ClassMap.MaxClassCount).Any()
        : table.GetColumn<int>("Label").Distinct().Skip(ClassMap.MaxClassCount).Any();
}
