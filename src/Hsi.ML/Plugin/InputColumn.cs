using System.Globalization;
using Hsi.ML.Models;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace Hsi.ML.Plugin;

/// <summary>The vector column that a model was fitted on, kept to check the data that it is applied to.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="SlotNames">One name per slot, made up where the column has none.</param>
/// <param name="SpatialFilter">The filter that the spectra had passed through; empty for none.</param>
internal sealed record InputColumn(string Name, IReadOnlyList<string> SlotNames, string SpatialFilter)
{
    // A tenth of a typical band spacing: headers of one sensor differ by less through rounding.
    private const double WavelengthTolerance = 1;

    public int Size => SlotNames.Count;

    public Bands Bands => new(Size) { Wavelengths = Wavelengths is [_, ..] known ? known : null };

    /// <summary>The wavelengths in nanometres, when every slot is named like "547.6 nm"; otherwise empty.</summary>
    public double[] Wavelengths
    {
        get
        {
            double[] wavelengths = [.. SlotNames.Select(ParseWavelength)];
            return wavelengths.All(double.IsFinite) ? wavelengths : [];
        }
    }

    public static InputColumn Describe(DataViewSchema schema, string name)
    {
        DataViewSchema.Column column = schema.GetColumnOrNull(name) ?? throw Missing(name, schema.Select(c => c.Name));
        if (column.Type is not VectorDataViewType { IsKnownSize: true } vector ||
            !vector.ItemType.Equals(NumberDataViewType.Single))
        {
            throw WrongType(name, column.Type.ToString());
        }

        string[] names = column.ReadTexts(Annotations.SlotNames) ?? [];
        return new InputColumn(
            name,
            [.. Enumerable.Range(0, vector.Size).Select(i => names.ElementAtOrDefault(i) is { Length: > 0 } given
                ? given
                : $"Band {i + 1}")],
            column.ReadText(Annotations.SpatialFilter) ?? "");
    }

    public static void Check(SchemaShape inputSchema, string name)
    {
        SchemaShape.Column column = inputSchema.Find(name) ?? throw Missing(name, inputSchema.Select(c => c.Name));
        if (column.Kind != SchemaShape.Column.VectorKind.Vector || !column.ItemType.Equals(NumberDataViewType.Single))
            throw WrongType(name, column.GetTypeString());
    }

    public static ArgumentOutOfRangeException Missing(string name, IEnumerable<string> present) =>
        Errors.Mismatch($"The data has no column '{name}'. Pass the name of one of: {string.Join(", ", present.Distinct())}.");

    public static InputColumn Load(ModelReader reader, int size)
    {
        var column = new InputColumn(reader.ReadString(), reader.ReadStrings(), reader.ReadString());
        ModelReader.Check(column.Name.Length > 0 && column.Size == size && size > 0, $"a column of {size} slots");
        return column;
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(Name);
        writer.Write(SlotNames);
        writer.Write(SpatialFilter);
    }

    /// <summary>Finds the column in data that the model is applied to, and checks that it is alike.</summary>
    public DataViewSchema.Column Bind(DataViewSchema schema, IHost host)
    {
        InputColumn actual = Describe(schema, Name);
        if (actual.Size != Size)
            throw Errors.Mismatch($"The model was trained on {Size} bands, but column '{Name}' has {actual.Size}.");
        if (actual.SpatialFilter != SpatialFilter)
        {
            throw Errors.Mismatch(
                $"The model was trained on spectra with {FilterText}, but column '{Name}' has {actual.FilterText}. " +
                "Filter the scene as the training scene was filtered.");
        }

        foreach ((double trained, double given) in Wavelengths.Zip(actual.Wavelengths))
        {
            if (Math.Abs(trained - given) <= WavelengthTolerance)
                continue;
            host.Warn(FormattableString.Invariant(
                $"The wavelengths of '{Name}' differ from the training data's: {given} nm stands for {trained} nm."));
            break;
        }

        return schema[Name];
    }

    private string FilterText => SpatialFilter.Length == 0 ? "no spatial filter" : $"the filter '{SpatialFilter}'";

    private static ArgumentOutOfRangeException WrongType(string name, string? type) => Errors.Mismatch(
        $"Column '{name}' is {type}, but must be a fixed-size vector of Single. Declare its size with " +
        "[VectorType(bands)], join scalar columns with Concatenate, and change the item type with ConvertType.");

    private static double ParseWavelength(string slotName) =>
        slotName.Split(' ') is [string number, "nm", ..] &&
        double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
}
