using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hsi.ML.Samples.Reporting;

/// <summary>Writes results for other programs to read.</summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static void Write(this Terminal terminal, JsonObject json) =>
        terminal.WriteLine(json.ToJsonString(Indented));

    /// <summary>JSON has no NaN or infinity, so they become null.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray Numbers(IEnumerable<double> values) => new([.. values.Select(value => Number(value))]);
}
