using Hsi.ML.Scenes.Formats;

namespace Hsi.ML.Geo.Gdal;

/// <summary>Any local image that the system's GDAL opens and the built-in formats do not.</summary>
internal sealed record GdalFormat : IRasterFormat
{
    private const int MaxListed = 20;

    // Tables and shapes are tried as images too, which is no reason to load GDAL.
    private static readonly string[] NoImages = [".csv", ".tsv", ".txt", ".sli", ".xlsx", ".shp", ".geojson"];

    private static readonly string[] EsriData = [".bil", ".bsq", ".bip", ".flt"];

    public bool IsFallback => true;

    public Raster? TryOpen(string path)
    {
        if (!Path.Exists(path))
            return VirtualSources.IsRemote(path) ? throw VirtualSources.NotLocal(path) : null;
        if (NoImages.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            return null;
        if (GdalLibrary.Problem is { } problem)
            throw new InvalidDataException($"It is in no built-in format, and GDAL cannot be asked. {problem}");
        if (!GdalLibrary.IsUsable)
            return null;

        string file = FindData(Path.GetFullPath(path));
        using var scope = GdalScope.ForReading();
        HashSet<string> sources = VirtualSources.Check(file);
        Native.CPLErrorReset();
        using var dataset = Dataset.TryOpen(file);
        if (dataset is null)
            return GdalScope.LastError is { Length: > 0 } error ? throw new InvalidDataException(error) : null;

        RefuseAmbiguous(dataset);
        return GdalRaster.Describe(dataset, file, sources);
    }

    // GDAL opens ESRI's format only by its data file.
    private static string FindData(string path) => path.EndsWith(".hdr", StringComparison.OrdinalIgnoreCase)
        ? EsriData.Select(ending => Path.ChangeExtension(path, ending)).FirstOrDefault(File.Exists) ?? path
        : path;

    private static void RefuseAmbiguous(Dataset dataset)
    {
        string[] parts =
        [
            .. Dataset.ReadMetadata(dataset.Handle, "SUBDATASETS")
                .Where(item => item.Name.EndsWith("_NAME", StringComparison.Ordinal))
                .Select(item => item.Value),
        ];
        if (parts.Length > 1 || (parts.Length == 1 && dataset.BandCount == 0))
        {
            string more = parts.Length > MaxListed ? $", and {parts.Length - MaxListed} more" : "";
            throw new InvalidDataException(
                $"This {dataset.Driver} file holds several datasets: {string.Join(", ", parts.Take(MaxListed))}{more}. "
                + "Convert the one that you need: gdal_translate DATASET scene.tif");
        }

        if (dataset.BandCount == 0)
            throw new InvalidDataException($"This {dataset.Driver} file holds no image.");

        // GDAL takes the first axis of a bare array for the bands, but sensors often store them last.
        bool isArray = dataset.Driver is "HDF5" or "HDF5Image" or "netCDF" or "Zarr";
        if (isArray && dataset.BandCount > 1 && GdalRaster.ReadGeoreference(dataset) is null)
        {
            throw new InvalidDataException(
                $"This {dataset.Driver} file does not say which axis of its array is the bands. If gdalinfo shows "
                + "the right size, convert it: gdal_translate FILE scene.tif");
        }
    }
}
