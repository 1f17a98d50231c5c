using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>Checks and reads a column of example weights.</summary>
internal static class WeightColumn
{
    public static void Check(SchemaShape schema, string name)
    {
        SchemaShape.Column column = schema.Find(name) ?? throw InputColumn.Missing(name, schema.Select(c => c.Name));
        if (column.Kind != SchemaShape.Column.VectorKind.Scalar || column.ItemType != NumberDataViewType.Single)
            throw WrongType(name);
    }

    public static DataViewSchema.Column Find(DataViewSchema schema, string name)
    {
        DataViewSchema.Column column =
            schema.GetColumnOrNull(name) ?? throw InputColumn.Missing(name, schema.Select(c => c.Name));
        return column.Type == NumberDataViewType.Single ? column : throw WrongType(name);
    }

    public static Func<float> CreateReader(DataViewRow row, DataViewSchema.Column column)
    {
        ValueGetter<float> getter = row.GetGetter<float>(column);
        return () =>
        {
            float weight = 0;
            getter(ref weight);
            if (weight is >= 0 and < float.PositiveInfinity)
                return weight;

            FormattableString found = $"Column '{column.Name}' holds the weight {weight} in row {row.Position + 1}";
            throw new InvalidOperationException(
                $"{FormattableString.Invariant(found)}. Example weights must be finite, and 0 or more.");
        };
    }

    private static ArgumentOutOfRangeException WrongType(string name) => new(
        nameof(name),
        $"Column '{name}' must hold one float (Single) for each row to serve as weights. Use ConvertType.");
}
