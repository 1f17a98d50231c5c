using System.Globalization;
using Hsi.ML.Models;
using Hsi.ML.Scenes.Formats;
using Hsi.ML.Scenes.Tables.Delimited;

namespace Hsi.ML.Scenes.Tables;

/// <summary>Picks the reader for a file of spectra.</summary>
internal static class TableFormats
{
    public static SpectraTable Read(string path, SpectraOptions options)
    {
        if (HasExtension(path, ".mat", ".npy")
            || (path.Contains(".mat#", StringComparison.OrdinalIgnoreCase) && !File.Exists(path)))
        {
            return ToTable(ArrayTable.Read(path));
        }

        if (!File.Exists(path))
            throw RasterFormats.NotFound(path);

        return RasterFormats.Explain(path, () =>
        {
            if (HasExtension(path, ".sli", ".slb", ".hdr"))
                return SpectralLibrary.Read(path, options);

            ForeignFormat.Refuse(path);
            string text = TextFile.Read(path, options.Encoding);
            return RoiExport.Recognizes(text) ? RoiExport.Parse(text) : DelimitedTable.Parse(text, options);
        });
    }

    /// <summary>Reads a matrix and its labels as a column of pixels; null if the paths name no such pair.</summary>
    public static SpectraTable? ReadAsPixels(string tablePath, string labelsPath) =>
        ArrayTable.Read(tablePath, labelsPath) is { } table
            ? ToTable(table) with { Positions = [.. Enumerable.Range(0, table.Rows).Select(row => (row, 0))] }
            : null;

    private static SpectraTable ToTable(ArrayTable table) =>
        new(table.Values, new Bands(table.Bands)) { Labels = table.Labels?.Select(NameLabel).ToArray() };

    private static string NameLabel(double label) =>
        double.IsNaN(label) ? "" : label.ToString(CultureInfo.InvariantCulture);

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
