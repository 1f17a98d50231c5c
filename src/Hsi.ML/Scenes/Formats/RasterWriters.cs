using Hsi.ML.Scenes.Formats.Envi;

namespace Hsi.ML.Scenes.Formats;

/// <summary>Picks the writer for a path by its extension.</summary>
internal static class RasterWriters
{
    public static IClassMapWriter CreateClassMapWriter(string path, ClassMapLayout layout)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".hdr" => new EnviClassMapWriter(path, layout),
            _ => throw new ArgumentException($"Cannot write a class map to '{path}': use .hdr (ENVI).", nameof(path)),
        };
    }
}
