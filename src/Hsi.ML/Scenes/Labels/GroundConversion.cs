namespace Hsi.ML.Scenes.Labels;

/// <summary>The one place that decides how a scene's coordinates become those of its labels.</summary>
internal static class GroundConversion
{
    /// <summary>Returns the conversion of a point, or refuses. An unknown system is taken to be the other.</summary>
    public static Func<(double X, double Y), (double X, double Y)> Between(Georeference scene, Georeference labels)
    {
        if (scene.SharesSystemWith(labels) != false)
            return point => point;

        throw new ArgumentException(
            $"The labels are in another coordinate system ({Name(labels)}) than the scene ({Name(scene)}), so their "
            + "overlap is unknown. Reproject the labels, for example with gdalwarp -r near -t_srs.",
            nameof(labels));
    }

    // Well-known text starts with the system's name in quotes.
    private static string Name(Georeference place) => place.EpsgCode is { } code
        ? $"EPSG:{code}"
        : place.Projection?.Split('"').ElementAtOrDefault(1) ?? "without a code";
}
