namespace Hsi.ML.Scenes.Formats.Envi;

/// <summary>Converts between a georeference and a header's <c>map info</c> and projection fields.</summary>
internal static class EnviMapInfo
{
    private const string MapInfo = "map info";
    private const string ProjectionInfo = "projection info";
    private const string CoordinateSystem = "coordinate system string";

    // Our own field, which other readers ignore: ENVI has no place for a code that map info cannot name.
    private const string EpsgCode = "epsg code";

    public static Georeference? Read(EnviHeader header)
    {
        if (header.GetList(MapInfo) is not { } items)
            return null;
        if (items.Length < 7)
            throw EnviHeader.Invalid(MapInfo, header.GetText(MapInfo)!, "a projection name and six numbers");

        double Number(int index) => EnviHeader.ParseNumber(MapInfo, items[index]);
        (double width, double height, double degrees) = (Number(5), Number(6), ReadRotation(items));

        // GDAL writes a south-up grid as a rotation by 180 degrees, and means no east-west flip by it.
        if (Math.Abs(degrees) == 180)
            (height, degrees) = (-height, 0);

        // The tie point is a 1-based pixel position, about which the grid turns counter-clockwise.
        (double sin, double cos) = double.SinCosPi(degrees / 180);
        (double sample, double line) = (Number(1) - 1, Number(2) - 1);
        double[] transform = [Number(3), cos * width, sin * height, Number(4), sin * width, -cos * height];
        transform[0] -= sample * transform[1] + line * transform[2];
        transform[3] -= sample * transform[4] + line * transform[5];
        if (!transform.All(double.IsFinite))
            throw EnviHeader.Invalid(MapInfo, header.GetText(MapInfo)!, "finite");

        string? wkt = header.GetText(CoordinateSystem);
        if (CountUnitsPerDegree(items, wkt) is { } perDegree)
        {
            // The coordinate system counts in degrees, so the grid must too.
            transform = Array.ConvertAll(transform, value => value / perDegree);
            items = Array.FindAll(items, item => !item.Contains('='));
        }

        int? code = header.GetInteger(EpsgCode) is > 0 and <= int.MaxValue and long stated ? (int)stated : null;
        return new Georeference(transform, wkt, Epsg.FindIn(wkt) ?? EnviProjection.FindCode(items) ?? code)
        {
            SourceFields = new[] { MapInfo, ProjectionInfo }
                .Where(key => header.GetText(key) is not null)
                .ToDictionary(key => key, key => header.GetText(key)!),
        };
    }

    public static void Write(EnviHeaderBuilder header, Georeference? georeference)
    {
        if (georeference is null)
            return;

        header.AddText(MapInfo, georeference.SourceFields.GetValueOrDefault(MapInfo) ?? Compose(georeference));
        header.AddText(ProjectionInfo, georeference.SourceFields.GetValueOrDefault(ProjectionInfo));
        header.AddText(CoordinateSystem, georeference.Projection ?? Epsg.ComposeWkt(georeference.EpsgCode));
        if (georeference.EpsgCode is { } code && !EnviProjection.CanName(code))
            header.Add(EpsgCode, code);
    }

    private static int? CountUnitsPerDegree(string[] items, string? wkt)
    {
        bool isInDegrees = items[0].StartsWith("Geographic", StringComparison.OrdinalIgnoreCase)
            && wkt?.Contains("\"degree\"", StringComparison.OrdinalIgnoreCase) != false;
        return FindNamed(items, "units")?.ToLowerInvariant() switch
        {
            "minutes" when isInDegrees => 60,
            "seconds" when isInDegrees => 3600,
            _ => null,
        };
    }

    private static double ReadRotation(string[] items) =>
        FindNamed(items, "rotation") is { } text ? EnviHeader.ParseNumber(MapInfo, text) : 0;

    private static string? FindNamed(string[] items, string name) => items
        .Select(item => item.Split('=', 2, StringSplitOptions.TrimEntries))
        .FirstOrDefault(pair => pair.Length == 2 && pair[0].Equals(name, StringComparison.OrdinalIgnoreCase))?[1];

    private static string Compose(Georeference georeference)
    {
        IReadOnlyList<double> t = georeference.GeoTransform;
        double angle = t[4] == 0 ? 0 : Math.Atan2(t[4], t[1]);
        (double sin, double cos) = Math.SinCos(angle);
        double width = t[1] * cos + t[4] * sin;
        double height = t[2] * sin - t[5] * cos;
        if (Math.Abs(t[2] * cos + t[5] * sin) > 1e-6 * Math.Abs(height))
            throw new ArgumentException("ENVI cannot describe a sheared grid. Write GeoTIFF.", nameof(georeference));

        string rotation = angle == 0 ? "" : FormattableString.Invariant($", rotation={double.RadiansToDegrees(angle)}");
        (string name, string suffix) = EnviProjection.Describe(georeference.EpsgCode);
        return FormattableString.Invariant($"{name}, 1, 1, {t[0]}, {t[3]}, {width}, {height}{suffix}{rotation}");
    }
}
