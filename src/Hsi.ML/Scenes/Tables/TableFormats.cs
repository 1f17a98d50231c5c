using System.Globalization;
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
            return ReadArray(path);
        }

        if (!File.Exists(path))
        {
            string cause = Directory.Exists(path) ? "is a folder, not a file" : "does not exist";
            throw new FileNotFoundException($"'{path}' {cause}.", path);
        }

        try
        {
            if (HasExtension(path, ".sli", ".slb", ".hdr"))
                return SpectralLibrary.Read(path, options);

            string text = TextFile.Read(path, options.Encoding);
            return RoiExport.Recognizes(text) ? RoiExport.Parse(text) : DelimitedTable.Parse(text, options);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"Cannot read '{path}'. {error.Message}", error);
        }
    }

    private static SpectraTable ReadArray(string path)
    {
        (float[] values, _, int bands, double[]? labels) = ArrayTable.Read(path);
        return new SpectraTable(values, new BandName[bands])
        {
            Labels = labels?.Select(label => double.IsNaN(label) ? "" : label.ToString(CultureInfo.InvariantCulture))
                .ToArray(),
        };
    }

    private static bool HasExtension(string path, params string[] extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
