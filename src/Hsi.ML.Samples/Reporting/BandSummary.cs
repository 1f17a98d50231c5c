using System.Globalization;
using System.Text.Json.Nodes;
using Hsi.ML.Models;

namespace Hsi.ML.Samples.Reporting;

/// <summary>Describes the bands of a scene or of a model.</summary>
internal static class BandSummary
{
    private const int MaxNames = 8;

    public static void AddTo(JsonObject json, Bands bands)
    {
        json["wavelengths"] = bands.Wavelengths is { } wavelengths ? Json.Numbers(wavelengths) : null;
        json["bandNames"] = bands.Names is { } names ? new JsonArray([.. names.Select(name => (JsonNode)name)]) : null;
        json["widths"] = bands.Widths is { } widths ? Json.Numbers(widths) : null;
        json["scales"] = bands.Scales is { } scales ? Json.Numbers(scales) : null;
        json["offsets"] = bands.Offsets is { } offsets ? Json.Numbers(offsets) : null;
    }

    public static void WriteText(Terminal terminal, Bands bands)
    {
        if (bands.Wavelengths is { } wavelengths)
            terminal.WriteLine($"Wavelengths   {wavelengths.Min():F1} to {wavelengths.Max():F1} nm");
        if (bands.Widths is { } widths)
            terminal.WriteLine($"Widths        {Range(widths, "0.0#")} nm");
        if (bands.Names?.Where(name => name.Length > 0).ToArray() is { } names)
        {
            string[] shown = names.Length <= MaxNames ? names : [names[0], names[1], "...", names[^1]];
            terminal.WriteLine($"Band names    {string.Join(", ", shown)}");
        }

        if (bands.Scales is { } scales)
            terminal.WriteLine($"Scale         {Range(scales, "G6")}");
        if (bands.Offsets is { } offsets)
            terminal.WriteLine($"Offset        {Range(offsets, "G6")}");
    }

    private static string Range(IReadOnlyList<double> values, string format)
    {
        double[] ends = [values.Min(), values.Max()];
        return string.Join(" to ", ends.Select(end => end.ToString(format, CultureInfo.InvariantCulture)).Distinct());
    }
}
