using System.Text.RegularExpressions;

namespace Hsi.ML.Scenes.Tables.Delimited;

/// <summary>The names that people give to columns which are not bands.</summary>
internal static partial class ColumnNames
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool IsKnown(string name) => IsLabel(name) || IsId(name) || IsPosition(name) || IsAxis(name);

    public static bool IsLabel(string name) => Label().IsMatch(name);

    public static bool IsId(string name) => Id().IsMatch(name) && !IsLabel(name);

    public static bool IsPosition(string name) => Position().IsMatch(name);

    /// <summary>Whether the name heads the wavelengths of a table whose spectra run down its columns.</summary>
    public static bool IsAxis(string name) => Axis().IsMatch(name);

    /// <summary>Whether a program made the name up for a table that had none.</summary>
    public static bool IsGenerated(string name) => Generated().IsMatch(name);

    /// <summary>Whether a row's name marks it as a spreadsheet's summary of the rows above.</summary>
    public static bool IsSummary(string name) => Summary().IsMatch(name);

    [GeneratedRegex(
        @"^(labels?|class(es)?|category|target|species|material|(land.?)?cover|gt|(ground.?)?truth)(.?(id|name))?$",
        Options)]
    private static partial Regex Label();

    [GeneratedRegex(@"^(unnamed: 0|index|idx|n[or]\.?|name|file(.?name)?|spectrum|sample.?name|"
        + @"(f|object|sample|pixel|point|.*[ _.])?id)$", Options)]
    private static partial Regex Id();

    [GeneratedRegex(
        @"^((map|file|pixel|utm)?[ _.]?[xy]|row|col(umn)?|line|sample|lat(itude)?|long?(itude)?|easting|northing)$",
        Options)]
    private static partial Regex Position();

    [GeneratedRegex(@"^(wave.?(length|number)s?|wv?l|lambda|nm|band)([ _.]*[(\[]?(nm|.m)[)\]]?)?$", Options)]
    private static partial Regex Axis();

    [GeneratedRegex(@"^((grand |sub)?totals?|sum|mean|average|median|st(d|dev)):?$", Options)]
    private static partial Regex Summary();

    [GeneratedRegex(@"^(v|column ?)?[0-9]+$", Options)]
    private static partial Regex Generated();
}
