using System.Globalization;
using System.Text.RegularExpressions;

namespace Hsi.ML.Scenes.Tables;

/// <summary>What a file calls a band: a wavelength in nanometres, a name of its own, or nothing.</summary>
internal readonly partial record struct BandName(double? Wavelength = null, string? Text = null)
{
    /// <summary>Whether a column's name is a wavelength or a band number, such as X400, 0.4 um or B1.</summary>
    public static bool IsNumbered(string name) => Numbered().IsMatch(name);

    public static BandName[] Parse(IReadOnlyList<string> names)
    {
        Match[] matches = [.. names.Select(name => Numbered().Match(name))];
        if (!matches.All(match => match.Success && !match.Groups["letter"].Success))
            return [.. names.Select(name => new BandName(Text: name.Length > 0 ? name : null))];

        double[] numbers = [.. matches.Select(match =>
            double.Parse(match.Groups["number"].Value.Replace(',', '.'), CultureInfo.InvariantCulture))];
        bool hasUnits = matches.Any(match => match.Groups["unit"].Success);
        bool isWhole = numbers.All(double.IsInteger);

        // Small whole numbers count bands. Those that count every band say no more than its position does.
        if (!hasUnits && isWhole && numbers.Min() < 200)
        {
            bool isPosition = numbers[0] <= 1 && numbers.Index().All(item => item.Item == numbers[0] + item.Index);
            return [.. names.Select(name => new BandName(Text: isPosition ? null : name))];
        }

        // No imager works below 100 nm, so smaller numbers are micrometres.
        return [.. numbers.Select(number => new BandName(number < 100 ? number * 1e3 : number))];
    }

    /// <summary>Names the used bands as a scene's are named, so that one model fits both.</summary>
    public static IEnumerable<string> NameSlots(IReadOnlyList<BandName> bands, int[] used)
    {
        string Name(int band) => bands[band].Wavelength is { } wavelength
            ? string.Create(CultureInfo.InvariantCulture, $"{wavelength:F1} nm")
            : bands[band].Text ?? $"Band {band + 1}";
        Dictionary<string, int> uses = used.CountBy(Name).ToDictionary();
        return used.Select(band => uses[Name(band)] == 1 ? Name(band) : $"{Name(band)} (band {band + 1})");
    }

    [GeneratedRegex(
        """
        ^(b|band|sr_b|ch|channel|x|v|f|feature|col|column|r|refl?|reflectance|w|wv?l|wave|wavelength|nm)?[\s_.]*?
        (?<number>[0-9]{1,6}([.,][0-9]+)?(e[+-]?[0-9]{1,2})?)(?<letter>a)?
        ([\s_.]*[(\[]?(?<unit>nm|[u\u00B5\u03BC]m|microns?|(nano|micro)met(er|re)s?)[)\]]?)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
        | RegexOptions.ExplicitCapture)]
    private static partial Regex Numbered();
}
