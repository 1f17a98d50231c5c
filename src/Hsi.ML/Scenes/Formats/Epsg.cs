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

    [GeneratedRegex("""(?:AUTHORITY|ID)\["EPSG",\s*"?([1-9][0-9]{0,8})"?\]\s*\]\s*$""")]
    private static partial Regex FinalAuthority();
}
