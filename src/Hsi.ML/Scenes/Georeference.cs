using Hsi.ML.Scenes.Formats;
using Hsi.ML.Scenes.Formats.Tiff;

namespace Hsi.ML.Scenes;

/// <summary>Places a grid of pixels on the ground.</summary>
/// <remarks>
/// <para>A map saved in the format of its scene keeps the whole coordinate system.</para>
/// <para>
/// From ENVI to GeoTIFF, <see cref="EpsgCode"/> and <see cref="Projection"/> are carried, but a system given only
/// as <c>projection info</c> is not. From GeoTIFF to ENVI, <see cref="Projection"/> is carried, and so are UTM and
/// geographic systems on WGS 84, WGS 72, NAD83, NAD27, ETRS89, GDA94 and SIRGAS 2000. Any other code is written as
/// <c>epsg code</c>, which only this library reads, and a system that GeoKeys define by its parameters is lost.
/// </para>
/// <para>
/// The grid is always carried, except that ENVI refuses a sheared one. GDAL misplaces an ENVI grid that is rotated
/// and also mirrored or of oblong pixels, so save those as GeoTIFF. Ground control points are not read.
/// </para>
/// </remarks>
public sealed class Georeference
{
    /// <summary>Creates a georeference.</summary>
    /// <param name="geoTransform">The six numbers described at <see cref="GeoTransform"/>.</param>
    /// <param name="projection">The coordinate system as well-known text.</param>
    /// <param name="epsgCode">The EPSG code of that system; by default the one that the text ends with.</param>
    public Georeference(IReadOnlyList<double> geoTransform, string? projection = null, int? epsgCode = null)
    {
        ArgumentNullException.ThrowIfNull(geoTransform);
        if (geoTransform.Count != 6 || !geoTransform.All(double.IsFinite))
            throw new ArgumentException("A geotransform is six finite numbers.", nameof(geoTransform));
        if (epsgCode < 1)
            throw new ArgumentOutOfRangeException(nameof(epsgCode), epsgCode, "An EPSG code is positive.");

        GeoTransform = [.. geoTransform];
        Projection = projection;
        EpsgCode = epsgCode ?? Epsg.FindIn(projection);
    }

    /// <summary>
    /// The affine transform <c>t</c> in GDAL's order. A pixel's top left corner lies at
    /// <c>x = t[0] + sample * t[1] + line * t[2]</c> and <c>y = t[3] + sample * t[4] + line * t[5]</c>.
    /// </summary>
    public IReadOnlyList<double> GeoTransform { get; }

    /// <summary>The coordinate system as the file's well-known text, or null if it has none.</summary>
    public string? Projection { get; }

    /// <summary>The EPSG code of the coordinate system, such as 32622, or null if unknown.</summary>
    public int? EpsgCode { get; }

    /// <summary>The keys of a GeoTIFF source, so that a GeoTIFF of the same grid loses nothing.</summary>
    internal GeoKeys? GeoKeys { get; init; }

    /// <summary>The fields of an ENVI source, so that an ENVI file of the same grid loses no zone or datum.</summary>
    internal IReadOnlyDictionary<string, string> SourceFields { get; init; } = new Dictionary<string, string>();

    /// <summary>Says whether coordinates mean the same in both, or returns null if that cannot be told.</summary>
    internal bool? SharesSystemWith(Georeference other)
    {
        if (EpsgCode is { } code && other.EpsgCode is { } otherCode)
            return code == otherCode;
        return Projection is not null && Projection == other.Projection ? true : null;
    }
}
