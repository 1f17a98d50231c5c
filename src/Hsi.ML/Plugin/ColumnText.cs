using System.Globalization;
using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>Reads labels of any type as culture-invariant text.</summary>
internal static class ColumnText
{
    public static DataViewSchema.Column FindColumn(DataViewSchema schema, string name) =>
        schema.GetColumnOrNull(name) ?? throw new ArgumentException($"The data has no column '{name}'.");

    /// <summary>Returns a function that reads a scalar column at the row's current position.</summary>
    public static Func<string> CreateReader(DataViewRow row, DataViewSchema.Column column) =>
        Call<Func<string>>(nameof(CreateTypedReader), column.Type, row, column);

    /// <summary>Returns the items of a vector annotation, or null if the column has none of that kind.</summary>
    public static string[]? ReadAnnotation(DataViewSchema.Column column, string kind) =>
        column.Annotations.Schema.GetColumnOrNull(kind)?.Type is VectorDataViewType type
            ? Call<string[]>(nameof(ReadTypedAnnotation), type.ItemType, column, kind)
            : null;

    private static Func<string> CreateTypedReader<T>(DataViewRow row, DataViewSchema.Column column)
    {
        ValueGetter<T> getter = row.GetGetter<T>(column);
        T value = default!;
        return () =>
        {
            getter(ref value);
            return Format(value);
        };
    }

    private static string[] ReadTypedAnnotation<T>(DataViewSchema.Column column, string kind) =>
        [.. column.Read<VBuffer<T>>(kind).DenseValues().Select(Format)];

    private static string Format<T>(T value) => string.Create(CultureInfo.InvariantCulture, $"{value}");

    private static TResult Call<TResult>(string method, DataViewType type, params object[] arguments) =>
        (TResult)typeof(ColumnText).GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type.RawType)
            .Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, arguments, culture: null)!;
}
