using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Files;

/// <summary>Finds, by their slot names, the bands that were left out when a model was trained.</summary>
internal static class BandMatching
{
    private const string CountAnnotation = "ExcludedBandCount";

    /// <summary>Adds the number of excluded bands to a schema that is about to be saved.</summary>
    public static DataViewSchema Record(DataViewSchema schema, int excludedCount)
    {
        var builder = new DataViewSchema.Builder();
        foreach (DataViewSchema.Column column in schema)
        {
            var annotations = new DataViewSchema.Annotations.Builder();
            annotations.Add(column.Annotations, _ => true);
            if (column.Name == "Features" && excludedCount > 0)
                annotations.AddPrimitiveValue(CountAnnotation, NumberDataViewType.Int32, excludedCount);
            builder.AddColumn(column.Name, column.Type, annotations.ToAnnotations());
        }

        return builder.ToSchema();
    }

    /// <summary>The slots that the data has beyond the model's; none unless it has all of the model's too.</summary>
    public static int[] FindSurplus(DataViewSchema? trained, DataViewSchema data)
    {
        if (trained?.GetColumnOrNull("Features") is not { } features)
            return [];

        (string[] wanted, string[] offered) = (NamesOf(features), NamesOf(data["Features"]));
        int[] surplus = [.. Enumerable.Range(0, offered.Length).Where(slot => !wanted.Contains(offered[slot]))];
        if (wanted.Length == 0 || !offered.Where(wanted.Contains).SequenceEqual(wanted))
            return [];

        // Mere band numbers match the first bands of any larger sensor, so a surplus at the end needs evidence.
        int excludedCount = 0;
        if (features.Annotations.Schema.GetColumnOrNull(CountAnnotation) is not null)
            features.Annotations.GetValue(CountAnnotation, ref excludedCount);
        int trailing = offered.Length - 1 - Array.IndexOf(offered, wanted[^1]);
        return trailing <= excludedCount || wanted[^1].Contains(" nm", StringComparison.Ordinal) ? surplus : [];
    }

    public static int? CountBands(DataViewSchema? schema) =>
        schema?.GetColumnOrNull("Features")?.Type is VectorDataViewType { Size: > 0 } vector ? vector.Size : null;

    public static string[] NamesOf(DataViewSchema.Column vector)
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        if (vector.HasSlotNames())
            vector.GetSlotNames(ref names);
        return [.. names.DenseValues().Select(name => name.ToString())];
    }
}
