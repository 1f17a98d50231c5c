using System.Drawing;
using Hsi.ML.Scenes;

namespace Hsi.ML.Geo.Gdal;

/// <summary>Reads the classes of a band from its category names or attribute table, and its palette.</summary>
internal static class GdalLegend
{
    private const int NameUsage = 2;
    private const int ValueUsage = 5;

    public static ClassLegend? Read(nint band)
    {
        List<(int Id, string Name)> names = [.. Native.Texts(Native.GDALGetRasterCategoryNames(band)).Index()];
        nint palette = Native.GDALGetRasterColorTable(band);
        LegendEntry[] entries =
        [
            .. names.Concat(ReadTable(Native.GDALGetDefaultRAT(band)))
                .Where(each => each.Id is >= 1 and <= ClassMap.MaxClassId && !string.IsNullOrWhiteSpace(each.Name))
                .DistinctBy(each => each.Id)
                .Select(each => Paint(new LegendEntry(each.Id, each.Name.Trim()), palette)),
        ];
        return entries.Length > 0 ? new ClassLegend(entries) : null;
    }

    private static IEnumerable<(int Id, string Name)> ReadTable(nint table)
    {
        if (table == 0 || FindColumn(table, NameUsage, "class_name", "class_names", "classname") is not { } names)
            yield break;

        int? values = FindColumn(table, ValueUsage, "value");
        bool isBinned = Native.GDALRATGetLinearBinning(table, out double first, out double step) != 0;
        int rows = Math.Min(Native.GDALRATGetRowCount(table), ClassMap.MaxClassId + 1);
        for (int row = 0; row < rows; row++)
        {
            double implied = isBinned ? first + row * step : row;
            double id = values is { } column ? Native.GDALRATGetValueAsDouble(table, row, column) : implied;
            yield return ((int)Math.Ceiling(id), Native.Text(Native.GDALRATGetValueAsString(table, row, names)));
        }
    }

    private static int? FindColumn(nint table, int usage, params string[] names)
    {
        bool IsNamed(int? column) => names.Contains(
            Native.Text(Native.GDALRATGetNameOfCol(table, column!.Value)), StringComparer.OrdinalIgnoreCase);

        int? named = Enumerable.Range(0, Native.GDALRATGetColumnCount(table)).Cast<int?>().FirstOrDefault(IsNamed);
        return named ?? (Native.GDALRATGetColOfUsage(table, usage) is >= 0 and int used ? used : null);
    }

    private static unsafe LegendEntry Paint(LegendEntry entry, nint palette)
    {
        if (palette == 0 || entry.Id >= Native.GDALGetColorEntryCount(palette))
            return entry;

        short* color = Native.GDALGetColorEntry(palette, entry.Id);
        return entry with { Color = Color.FromArgb((byte)color[0], (byte)color[1], (byte)color[2]) };
    }
}
