namespace Hsi.ML.Scenes;

/// <summary>Places a grid of pixels on the ground.</summary>
public sealed class Georeference
{
    /// <summary>Creates a georeference.</summary>
    /// <param name="geoTransform">The six numbers described at <see cref="GeoTransform"/>.</param>
    /// <param name="projection">The coordinate system as well-known text.</param>
    public Georeference(IReadOnlyList<double> geoTransform, string? projection = null)
    {
        ArgumentNullException.ThrowIfNull(geoTransform);
        if (geoTransform.Count != 6 || !geoTransform.All(double.IsFinite))
            throw new ArgumentException("A geotransform is six finite numbers.", nameof(geoTransform));

        GeoTransform = [.. geoTransform];
        Projection = projection;
    }

    /// <summary>
    /// The affine transform <c>t</c> in GDAL's order. A pixel's top left corner lies at
    /// <c>x = t[0] + sample * t[1] + line * t[2]</c> and <c>y = t[3] + sample * t[4] + line * t[5]</c>.
    /// </summary>
    public IReadOnlyList<double> GeoTransform { get; }

    /// <summary>The coordinate system as the file's well-known text, or null if it has none.</summary>
    public string? Projection { get; }

    /// <summary>The source format's own fields, so that a writer of that format loses no zone or datum.</summary>
    internal IReadOnlyDictionary<string, string> SourceFields { get; init; } = new Dictionary<string, string>();
}
