namespace Hsi.ML.Scenes.Formats.Envi;

/// <summary>Converts between EPSG codes and the names that <c>map info</c> gives to UTM and geographic grids.</summary>
internal static class EnviProjection
{
    private const string Utm = "UTM";
    private const string Geographic = "Geographic Lat/Lon";

    private static readonly Entry[] Known =
    [
        .. Datum("WGS-84", 4326, north: 32600, zones: 60),
        .. Zones("WGS-84", "South", 32700, zones: 60),
        .. Datum("WGS-72", 4322, north: 32200, zones: 60),
        .. Zones("WGS-72", "South", 32300, zones: 60),
        .. Datum("North America 1983", 4269, north: 26900, zones: 23),
        .. Datum("North America 1927", 4267, north: 26700, zones: 22),
    ];

    /// <summary>Returns the code for the items of a <c>map info</c>, or null if it is none of the known ones.</summary>
    public static int? FindCode(string[] items)
    {
        string[] details = [.. items.Skip(7).Select(item => item.Replace(" ", ""))];
        bool hasOtherUnits = details.Any(item => item.StartsWith("units=", StringComparison.OrdinalIgnoreCase)
            && item.ToLowerInvariant() is not ("units=meters" or "units=degrees"));
        string given = string.Join(',', details.Where(item => !item.Contains('=')).Select(item => item.TrimStart('0')));
        return hasOtherUnits ? null : Array.Find(Known, entry =>
            entry.Name.Equals(items[0], StringComparison.OrdinalIgnoreCase)
            && entry.Details.Replace(" ", "").Equals(given, StringComparison.OrdinalIgnoreCase))?.Code;
    }

    public static bool CanName(int code) => Array.Exists(Known, entry => entry.Code == code);

    /// <summary>Returns what goes before and after the numbers of a <c>map info</c>.</summary>
    public static (string Name, string Suffix) Describe(int? code) =>
        Array.Find(Known, entry => entry.Code == code) is { } known
            ? (known.Name, $", {known.Details}")
            : ("Arbitrary", "");

    private static IEnumerable<Entry> Datum(string datum, int geographic, int north, int zones) =>
        Zones(datum, "North", north, zones).Append(new Entry(geographic, Geographic, datum));

    private static IEnumerable<Entry> Zones(string datum, string hemisphere, int zoneZero, int zones) =>
        Enumerable.Range(1, zones).Select(zone => new Entry(zoneZero + zone, Utm, $"{zone}, {hemisphere}, {datum}"));

    private sealed record Entry(int Code, string Name, string Details);
}
