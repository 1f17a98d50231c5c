using System.Text.Json.Nodes;
using Hsi.ML.Samples.Reporting;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>The values that one cell of a table took, one for each run.</summary>
internal sealed class Measurement(ValueKind kind)
{
    private readonly List<double> _values = [];

    // A run that gave no value makes the mean NaN, since a mean of the others would flatter the method.
    private double Mean => _values.Average();

    private double? Deviation => _values.Count > 1
        ? Math.Sqrt(_values.Sum(value => Math.Pow(value - Mean, 2)) / (_values.Count - 1))
        : null;

    public void Add(double value) => _values.Add(value);

    /// <summary>The mean and the sample deviation. Says so if only some of the runs gave a value.</summary>
    public string Describe(int runs)
    {
        if (!double.IsFinite(Mean))
            return "-";

        (double scale, string unit) = kind == ValueKind.Percent ? (100, "%") : (1, "");
        string format = $"F{CountDecimals()}";
        string spread = Deviation is { } deviation ? $" ± {(scale * deviation).ToString(format)}" : "";
        string share = _values.Count < runs ? $" ({_values.Count} of {runs} runs)" : "";
        return $"{(scale * Mean).ToString(format)}{unit}{spread}{share}";
    }

    public JsonObject ToJson() => new()
    {
        ["kind"] = kind.ToString().ToLowerInvariant(),
        ["mean"] = Json.Number(Mean),
        ["deviation"] = Json.Number(Deviation),
        ["values"] = Json.Numbers(_values),
    };

    private int CountDecimals() => kind switch
    {
        ValueKind.Count => _values.Count > 1 ? 1 : 0,
        ValueKind.Number when Mean != 0 => Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(Mean))), 0, 8),
        _ => 2,
    };
}
