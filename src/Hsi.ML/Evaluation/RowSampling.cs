using Hsi.ML.Plugin;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Evaluation;

/// <summary>What every kind of split starts from.</summary>
internal static class RowSampling
{
    public static void CheckFraction(double testFraction)
    {
        if (testFraction is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(testFraction), testFraction, "Must be between 0 and 1.");
    }

    public static DataViewSchema.Column FindLabel(IDataView data, string name)
    {
        DataViewSchema.Column label = ColumnText.FindColumn(data.Schema, name);
        return label.Type is PrimitiveDataViewType
            ? label
            : throw new ArgumentException($"Column '{label.Name}' is {label.Type}, but a label is a single value.");
    }

    public static Random CreateRandom(DataOperationsCatalog catalog, int? seed) => new(seed ?? DrawSeed(catalog));

    // A catalog does not expose its context's random numbers, but the order of its shuffle is drawn from them.
    private static int DrawSeed(DataOperationsCatalog catalog)
    {
        IDataView digits = catalog.LoadFromEnumerable(Enumerable.Range(0, 16).Select(value => new Digit(value)));
        return catalog.ShuffleRows(digits).GetColumn<int>(nameof(Digit.Value)).Aggregate((a, b) => a * 31 + b);
    }

    private sealed class Digit(int value)
    {
        public int Value { get; set; } = value;
    }
}
