using Hsi.ML.Scenes;

namespace Hsi.ML.Geo.Vectors;

/// <summary>Picks the layer of a file.</summary>
internal static class LayerChoice
{
    public static string Choose(IReadOnlyList<string> layers, string file, string? wanted)
    {
        if (wanted is null && layers is [string only])
            return only;
        if (layers.FirstOrDefault(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase)) is { } found)
            return found;

        string problem = wanted is null ? "several layers" : $"no layer '{wanted}'";
        string list = string.Join(", ", layers.Select(name => $"'{name}'"));
        var option = new OptionName(nameof(LabelOptions.Layer));
        throw new Notice($"'{file}' has {problem}. Set {option} to one of these: {list}.")
            .ToException(message => new ArgumentException(message));
    }
}
