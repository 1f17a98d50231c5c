using System.Runtime.InteropServices;

namespace Hsi.ML.Geo.Gdal;

/// <summary>An image that GDAL has open, for one thread at a time.</summary>
internal sealed class Dataset : SafeHandle
{
    private const uint RasterFlag = 0x02;

    private static readonly string[] NetworkDrivers =
    [
        "DAAS", "EEDAI", "GDALG", "GeoRaster", "GTI", "HTTP", "JPIPKAK", "KMLSUPEROVERLAY", "NGW", "OGCAPI",
        "PLMOSAIC", "PLSCENES", "PostGISRaster", "STACIT", "STACTA", "WCS", "WMS", "WMTS",
    ];

    // GDAL would take a table for a grid, and read as plain values the ENVI files that we refuse for good reason.
    private static readonly string[] MisleadingDrivers = ["ENVI", "XYZ", "MEM"];

    private static readonly Lazy<string?[]> Drivers = new(() =>
    [
        .. Enumerable.Range(0, Native.GDALGetDriverCount())
            .Select(index => NameOf(Native.GDALGetDriver(index)))
            .Except([.. NetworkDrivers, .. MisleadingDrivers]),
        null,
    ]);

    private Dataset(nint dataset)
        : base(0, ownsHandle: true) => SetHandle(dataset);

    public override bool IsInvalid => handle == 0;

    public nint Handle => IsClosed ? throw new ObjectDisposedException(nameof(Dataset)) : handle;

    public string Driver => NameOf(Native.GDALGetDatasetDriver(Handle));

    public int BandCount => Native.GDALGetRasterCount(Handle);

    public static Dataset? TryOpen(string fullPath) =>
        Native.GDALOpenEx(fullPath, RasterFlag, Drivers.Value, 0, 0) is not 0 and nint dataset ? new(dataset) : null;

    /// <summary>Whether a local file only describes a service.</summary>
    public static bool IsService(string fullPath) => NetworkDrivers.Contains(Identify(fullPath));

    /// <summary>Names the driver that would open a file, or returns null.</summary>
    public static string? Identify(string fullPath) =>
        Native.GDALIdentifyDriverEx(fullPath, RasterFlag, 0, 0) is not 0 and nint driver ? NameOf(driver) : null;

    /// <summary>The items of a dataset or a band in one domain.</summary>
    public static IEnumerable<(string Name, string Value)> ReadMetadata(nint owner, string domain) =>
        Native.Texts(Native.GDALGetMetadata(owner, domain))
            .Select(item => item.Split('=', 2))
            .Where(parts => parts.Length == 2)
            .Select(parts => (parts[0], parts[1]));

    /// <summary>A band by GDAL's number, which counts from 1.</summary>
    public nint Band(int number) => Native.GDALGetRasterBand(Handle, number);

    public List<string> ListFiles()
    {
        nint list = Native.GDALGetFileList(Handle);
        List<string> files = Native.Texts(list);
        Native.CSLDestroy(list);
        return files;
    }

    protected override bool ReleaseHandle()
    {
        using var scope = new GdalScope();
        Native.GDALClose(handle);
        return true;
    }

    private static string NameOf(nint driver) => Native.Text(Native.GDALGetDescription(driver));
}
