using System.Globalization;

namespace Hsi.ML.Geo.Gdal;

/// <summary>One of GDAL's coordinate systems, with x east and y north, for use within one scope.</summary>
internal sealed class SpatialReference(nint handle) : IDisposable
{
    private const string CodePrefix = "EPSG:";
    private const int TraditionalAxisOrder = 0;

    public nint Handle => handle;

    public double SemiMajor => Native.OSRGetSemiMajor(handle, 0);

    public bool IsSphere => Native.OSRGetInvFlattening(handle, 0) == 0;

    /// <summary>Takes a code or well-known text. GDAL's general parser would follow paths and URLs too.</summary>
    public static SpatialReference? TryCreate(string text)
    {
        bool isCode = text.StartsWith(CodePrefix, StringComparison.Ordinal);
        nint handle = Native.OSRNewSpatialReference(isCode ? null : text);
        if (handle == 0)
            return null;

        int code = isCode ? int.Parse(text[CodePrefix.Length..], CultureInfo.InvariantCulture) : 0;
        if (isCode && Native.OSRImportFromEPSG(handle, code) != 0)
        {
            Native.OSRRelease(handle);
            return null;
        }

        Native.OSRSetAxisMappingStrategy(handle, TraditionalAxisOrder);
        return new SpatialReference(handle);
    }

    public string? ToText()
    {
        string? text = Native.OSRExportToWkt(handle, out nint memory) == 0 ? Native.Text(memory) : null;
        Native.VSIFree(memory);
        return text;
    }

    public void Dispose() => Native.OSRRelease(handle);
}
