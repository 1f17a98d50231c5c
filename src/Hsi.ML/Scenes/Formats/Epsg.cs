using System.Globalization;
using System.Text.RegularExpressions;

namespace Hsi.ML.Scenes.Formats;

/// <summary>What can be told about an EPSG code without the EPSG database.</summary>
internal static partial class Epsg
{
    /// <summary>Returns the code of the whole system, which comes last, and not that of one of its parts.</summary>
    public static int? FindIn(string? wkt) => FinalAuthority().Match(wkt ?? "") is { Success: true } match
        ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
        : null;

    public static bool IsGeographic(int code, string? wkt) => wkt is null
        ? code is >= 4000 and < 5000
        : wkt.StartsWith("GEO", StringComparison.OrdinalIgnoreCase);

    /// <summary>Describes the national UTM and geographic systems that ENVI's map info has no name for.</summary>
    public static string? ComposeWkt(int? code) => code switch
    {
        4258 => Geographic("ETRS_1989", code),
        4283 => Geographic("GDA_1994", code),
        4674 => Geographic("SIRGAS_2000", code),
        >= 25828 and <= 25837 => Utm("ETRS_1989", code.Value - 25800, isSouth: false, code),
        >= 28348 and <= 28358 => Utm("GDA_1994", code.Value - 28300, isSouth: true, code),
        >= 31965 and <= 31976 => Utm("SIRGAS_2000", code.Value - 31954, isSouth: false, code),
        >= 31977 and <= 31985 => Utm("SIRGAS_2000", code.Value - 31960, isSouth: true, code),
        _ => null,
    };

    private static string Geographic(string datum, int? code = null) =>
        $"""GEOGCS["GCS_{datum}",DATUM["D_{datum}",SPHEROID["GRS_1980",6378137.0,298.257222101]],"""
        + $"""PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]{Authority(code)}]""";

    private static string Utm(string datum, int zone, bool isSouth, int? code) =>
        $"""PROJCS["{datum}_UTM_Zone_{zone}{(isSouth ? 'S' : 'N')}",{Geographic(datum)},"""
        + """PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],"""
        + $"""PARAMETER["False_Northing",{(isSouth ? 10_000_000 : 0)}],"""
        + FormattableString.Invariant($"""PARAMETER["Central_Meridian",{6 * zone - 183}],""")
        + """PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],"""
        + $"""UNIT["Meter",1.0]{Authority(code)}]""";

    private static string Authority(int? code) => code is null ? "" : $""",AUTHORITY["EPSG","{code}"]""";

    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([1-9][0-9]{0,8})"?\]\s*\]\s*$""")]
    private static partial Regex FinalAuthority();
}
