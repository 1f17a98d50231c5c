using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>The names of column annotations, and helpers to read, write and promise them.</summary>
internal static class Annotations
{
    public const string SlotNames = "SlotNames";
    public const string IsNormalized = "IsNormalized";
    public const string KeyValues = "KeyValues";
    public const string TrainingLabelValues = "TrainingLabelValues";
    public const string ScoreColumnSetId = "ScoreColumnSetId";
    public const string ScoreColumnKind = "ScoreColumnKind";
    public const string ScoreValueKind = "ScoreValueKind";

    /// <summary>Describes the spatial filter that a column's spectra have passed through.</summary>
    public const string SpatialFilter = "SpatialFilter";

    private static readonly KeyDataViewType ScoreSetType = new(typeof(uint), int.MaxValue);

    public static SchemaShape.Column SlotNamesShape => VectorShape(SlotNames, TextDataViewType.Instance);

    public static SchemaShape.Column IsNormalizedShape => ScalarShape(IsNormalized, BooleanDataViewType.Instance);

    /// <summary>What <see cref="ForScore"/> writes.</summary>
    public static IEnumerable<SchemaShape.Column> ScoreShapes =>
    [
        ScalarShape(ScoreColumnSetId, NumberDataViewType.UInt32, isKey: true),
        ScalarShape(ScoreColumnKind, TextDataViewType.Instance),
        ScalarShape(ScoreValueKind, TextDataViewType.Instance),
    ];

    public static SchemaShape.Column VectorShape(
        string name, DataViewType itemType, params IEnumerable<SchemaShape.Column> annotations) =>
        new(name, SchemaShape.Column.VectorKind.Vector, itemType, false, new SchemaShape(annotations));

    public static SchemaShape.Column ScalarShape(
        string name, DataViewType type, bool isKey = false, params IEnumerable<SchemaShape.Column> annotations) =>
        new(name, SchemaShape.Column.VectorKind.Scalar, type, isKey, new SchemaShape(annotations));

    public static SchemaShape.Column? Find(this SchemaShape shape, string name) =>
        shape.Where(column => column.Name == name).Select(column => (SchemaShape.Column?)column).LastOrDefault();

    public static SchemaShape With(this SchemaShape shape, params SchemaShape.Column[] added) =>
        new(shape.Where(column => added.All(other => other.Name != column.Name)).Concat(added));

    /// <summary>Starts the annotations by which ML.NET knows a column as part of the latest set of scores.</summary>
    public static DataViewSchema.Annotations.Builder ForScore(DataViewSchema input, string task, string valueKind)
    {
        uint set = 1 + input
            .Where(column => ScoreSetType.Equals(column.Annotations.Schema.GetColumnOrNull(ScoreColumnSetId)?.Type))
            .Select(column => column.Read<uint>(ScoreColumnSetId))
            .DefaultIfEmpty()
            .Max();
        var builder = new DataViewSchema.Annotations.Builder();
        builder.AddPrimitiveValue(ScoreColumnSetId, ScoreSetType, set);
        builder.AddPrimitiveValue(ScoreColumnKind, TextDataViewType.Instance, task.AsMemory());
        builder.AddPrimitiveValue(ScoreValueKind, TextDataViewType.Instance, valueKind.AsMemory());
        return builder;
    }

    public static void AddVector<T>(
        this DataViewSchema.Annotations.Builder builder, string kind, PrimitiveDataViewType itemType, T[] values) =>
        builder.Add(kind, new VectorDataViewType(itemType, values.Length), (ref VBuffer<T> destination) =>
            new VBuffer<T>(values.Length, values).CopyTo(ref destination));

    public static void AddTexts(
        this DataViewSchema.Annotations.Builder builder, string kind, IEnumerable<string> texts) =>
        builder.AddVector(kind, TextDataViewType.Instance, texts.Select(text => text.AsMemory()).ToArray());

    public static T Read<T>(this DataViewSchema.Column column, string kind)
    {
        T value = default!;
        column.Annotations.GetValue(kind, ref value);
        return value;
    }

    public static string? ReadText(this DataViewSchema.Column column, string kind) =>
        column.Annotations.Schema.GetColumnOrNull(kind)?.Type is TextDataViewType
            ? column.Read<ReadOnlyMemory<char>>(kind).ToString()
            : null;

    public static string[]? ReadTexts(this DataViewSchema.Column column, string kind) =>
        column.Annotations.Schema.GetColumnOrNull(kind)?.Type is VectorDataViewType { ItemType: TextDataViewType }
            ? [.. column.Read<VBuffer<ReadOnlyMemory<char>>>(kind).DenseValues().Select(text => text.ToString())]
            : null;
}
