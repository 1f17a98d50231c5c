using System.Drawing;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Scenes.Loading;

/// <summary>Stores a legend as annotations of standard types, which ML.NET saves with a model's input schema.</summary>
internal static class LegendAnnotations
{
    private const string Ids = "ClassIds";
    private const string Names = "ClassNames";
    private const string Colors = "ClassColors";

    public static DataViewSchema.Annotations Create(ClassLegend legend)
    {
        var builder = new DataViewSchema.Annotations.Builder();
        if (legend.Count > 0)
        {
            builder.AddVector(Ids, NumberDataViewType.Int32, legend.Select(entry => entry.Id));
            builder.AddVector(Names, TextDataViewType.Instance, legend.Select(entry => entry.Name.AsMemory()));
            builder.AddVector(Colors, NumberDataViewType.Int32, legend.Select(entry => entry.Color.ToArgb()));
        }

        return builder.ToAnnotations();
    }

    public static ClassLegend? Read(DataViewSchema.Annotations annotations) =>
        annotations.GetVector<int>(Ids) is { } ids
        && annotations.GetVector<ReadOnlyMemory<char>>(Names) is { } names
        && annotations.GetVector<int>(Colors) is { } colors
            ? new(ids.Zip(names, colors).Select(e => new LegendEntry(e.First, $"{e.Second}", Color.FromArgb(e.Third))))
            : null;
}
