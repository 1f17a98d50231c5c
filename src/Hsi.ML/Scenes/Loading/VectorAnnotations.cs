using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Scenes.Loading;

/// <summary>Reads and writes annotations that are vectors.</summary>
internal static class VectorAnnotations
{
    public static void AddVector<T>(
        this DataViewSchema.Annotations.Builder builder, string kind, PrimitiveDataViewType type, IEnumerable<T> items)
    {
        T[] array = [.. items];
        var vector = new VBuffer<T>(array.Length, array);
        builder.Add(kind, new VectorDataViewType(type, array.Length), (ref VBuffer<T> to) => vector.CopyTo(ref to));
    }

    /// <summary>Returns an annotation's items, or null if it is absent or of another type.</summary>
    public static T[]? GetVector<T>(this DataViewSchema.Annotations annotations, string kind)
    {
        if (annotations.Schema.GetColumnOrNull(kind)?.Type.RawType != typeof(VBuffer<T>))
            return null;

        VBuffer<T> vector = default;
        annotations.GetValue(kind, ref vector);
        return [.. vector.DenseValues()];
    }
}
