using Hsi.ML.Scenes.Formats.Csv;
using Hsi.ML.Scenes.Formats.Envi;
using Hsi.ML.Scenes.Formats.Tiff;

namespace Hsi.ML.Scenes.Formats;

/// <summary>Picks the writer for a path by its extension.</summary>
internal static class RasterWriters
{
    public static IClassMapWriter CreateClassMapWriter(string path, ClassMapLayout layout) => ExtensionOf(path) switch
    {
        ".hdr" => new EnviClassMapWriter(path, layout),
        ".tif" or ".tiff" => new TiffClassMapWriter(path, layout),
        ".csv" => new CsvClassMapWriter(path, layout),
        _ => throw new ArgumentException(
            $"Cannot write a class map to '{path}': use .hdr (ENVI), .tif (GeoTIFF) or .csv.", nameof(path)),
    };

    /// <summary>Creates a writer for one float band on the grid of a class map. The legend is not used.</summary>
    public static IConfidenceWriter CreateConfidenceWriter(string path, ClassMapLayout layout) =>
        ExtensionOf(path) switch
        {
            ".hdr" => new EnviConfidenceWriter(path, layout),
            ".tif" or ".tiff" => new TiffConfidenceWriter(path, layout),
            _ => throw new ArgumentException(
                $"Cannot write confidences to '{path}': use .hdr (ENVI) or .tif (GeoTIFF).", nameof(path)),
        };

    /// <summary>Whether two outputs would share a file, as map.hdr and map.img.hdr share map.img.</summary>
    public static bool Collide(string path, string otherPath) =>
        ClaimsOf(path).Intersect(ClaimsOf(otherPath), AtomicFile.PathComparer).Any();

    private static string[] ClaimsOf(string path) => ExtensionOf(path) == ".hdr"
        ? EnviFiles.HeadersFor(EnviFiles.DataPathFor(Path.GetFullPath(path)))
        : [Path.GetFullPath(path)];

    private static string ExtensionOf(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return Path.GetExtension(path).ToLowerInvariant();
    }
}
