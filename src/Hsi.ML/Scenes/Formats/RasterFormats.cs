using Hsi.ML.Scenes.Formats.Envi;
using Hsi.ML.Scenes.Formats.Erdas;
using Hsi.ML.Scenes.Formats.Matlab;
using Hsi.ML.Scenes.Formats.Numpy;
using Hsi.ML.Scenes.Formats.Raw;
using Hsi.ML.Scenes.Formats.Tiff;

namespace Hsi.ML.Scenes.Formats;

/// <summary>Picks the format for a path, which may end in <c>#variable</c>. A new reader is added here.</summary>
internal static class RasterFormats
{
    private enum Kind
    {
        Envi,
        Tiff,
        Erdas,
        Matlab,
        Numpy,
    }

    /// <summary>Opens an image; of several arrays, the cube.</summary>
    public static Raster Open(string path) => Open(path, arrays => arrays.PickScene());

    /// <summary>Opens an image; of several arrays, the one with a single band.</summary>
    public static Raster OpenClassImage(string path) => Open(path, arrays => arrays.PickClassImage());

    /// <summary>Lists the arrays of a MATLAB or NumPy file, or returns null for another format.</summary>
    public static ArrayFile? ListArrays(string path)
    {
        (string file, string? variable) = Locate(path);
        return Explain(path, () => Recognize(file) switch
        {
            Kind.Matlab => new ArrayFile(MatlabFormat.List(file), variable),
            _ when variable is not null => throw new InvalidDataException("Only a MATLAB file has named variables."),
            Kind.Numpy => new ArrayFile([NumpyFormat.Describe(file)], variable: null),
            _ => null,
        });
    }

    /// <summary>Runs <paramref name="read"/>, and adds the path to any complaint about the file.</summary>
    public static T Explain<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw CannotRead(path, error);
        }
    }

    public static InvalidDataException CannotRead(string path, InvalidDataException cause) =>
        new Notice($"Cannot read '{path}'. {Notice.Of(cause)}").ToInvalidData(cause);

    public static FileNotFoundException NotFound(string path) =>
        new($"'{path}' {(Directory.Exists(path) ? "is a folder, not a file" : "does not exist")}.", path);

    private static Raster Open(string path, Func<ArrayFile, StoredArray> pick)
    {
        if (ListArrays(path) is { } arrays)
            return Explain(path, () => pick(arrays).Open());

        return Explain(path, () => Recognize(path) switch
        {
            Kind.Tiff => TiffFormat.Open(path),
            Kind.Erdas => ErdasFormat.Open(path),
            _ => EnviFormat.Open(path),
        });
    }

    private static (string File, string? Variable) Locate(string path)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);

        // A file's own name may contain '#'.
        if (File.Exists(path))
            return (path, null);
        if (path.LastIndexOf('#') is > 0 and int mark && File.Exists(path[..mark]))
            return (path[..mark], path[(mark + 1)..]);

        throw NotFound(path);
    }

    private static Kind Recognize(string path)
    {
        using var file = File.OpenHandle(path);
        Span<byte> start = stackalloc byte[32];
        RandomAccess.Read(file, start, 0);
        return start switch
        {
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => Kind.Tiff,
            _ when MatlabFormat.HasSignature(start) => Kind.Matlab,
            _ when NumpyFormat.HasSignature(start) => Kind.Numpy,
            _ when ErdasFormat.HasSignature(start) => Kind.Erdas,

            // Without a signature the file is probably damaged, and the format that it claims can best say how.
            _ => Path.GetExtension(path).ToLowerInvariant() switch
            {
                ".tif" or ".tiff" => Kind.Tiff,
                ".mat" => Kind.Matlab,
                ".npy" => Kind.Numpy,
                ".lan" or ".gis" => Kind.Erdas,

                // ENVI data files have any extension or none.
                _ => Kind.Envi,
            },
        };
    }
}
