using System.Globalization;
using Hsi.ML.Scenes.Labels;

namespace Hsi.ML.Geo.Vectors;

/// <summary>The shapes and attributes of one row of a layer.</summary>
internal sealed class Feature
{
    /// <summary>The attributes that are not empty: text as a string, and a number as a double or a long.</summary>
    public Dictionary<string, object> Values { get; } = [];

    public List<IReadOnlyList<(double X, double Y)[]>> Polygons { get; } = [];

    public List<(double X, double Y)> Points { get; } = [];

    public bool HasLines { get; set; }

    public static string? Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    public void Set(string column, object? value)
    {
        object? plain = value switch
        {
            null or DBNull or byte[] or double.NaN => null,
            string text => string.IsNullOrWhiteSpace(text) ? null : text.Trim(),
            int number => (long)number,
            double number when double.IsInteger(number) && Math.Abs(number) < 1e15 => (long)number,
            long or double => value,
            _ => Text(value),
        };
        if (plain is not null)
            Values[column] = plain;
    }

    public LabelShape ToShape(string column) =>
        new(Text(Values.GetValueOrDefault(column))) { Polygons = Polygons, Points = Points };
}
