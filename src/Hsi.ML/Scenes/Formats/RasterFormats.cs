using Hsi.ML.Scenes.Formats.Envi;

namespace Hsi.ML.Scenes.Formats;

/// <summary>Picks the format for a path. A new reader is added here.</summary>
internal static class RasterFormats
{
    public static Raster Open(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (!File.Exists(path))
        {
            string cause = Directory.Exists(path) ? "is a folder, not a file" : "does not exist";
            throw new FileNotFoundException($"'{path}' {cause}.", path);
        }

        try
        {
            // ENVI data files have any extension or none, so ENVI is what remains when no other format fits.
            return EnviFormat.Open(path);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot read '{path}'. {error.Message}", error);
        }
    }
}
