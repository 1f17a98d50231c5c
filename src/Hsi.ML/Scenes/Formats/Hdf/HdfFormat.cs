namespace Hsi.ML.Scenes.Formats.Hdf;

/// <summary>Opens HDF5 and netCDF-4 files.</summary>
internal static class HdfFormat
{
    /// <summary>The readers of sensors' products. Each returns null for a file that is not its own.</summary>
    public static readonly IReadOnlyList<Func<HdfFile, Raster?>> Products =
    [
    ];
}
