using Hsi.ML.Scenes;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>A public scene: its size, the names that its files go by, and the bands to leave out.</summary>
internal sealed record PublicScene(
    string Name,
    (int Lines, int Samples) Size,
    IReadOnlyList<(string Data, string Labels)> FileNames,
    IReadOnlyList<int> ExcludedBands)
{
    // The limit on depth ends the search where links form a loop.
    private static readonly EnumerationOptions Anywhere = new()
    {
        RecurseSubdirectories = true,
        MaxRecursionDepth = 16,
        MatchCasing = MatchCasing.CaseInsensitive,
    };

    public static PublicScene IndianPines { get; } = new(
        "Indian Pines",
        (145, 145),
        [("Indian_pines_corrected.mat", "Indian_pines_gt.mat"), ("scene.hdr", "truth.hdr")],
        []);

    /// <summary>Without the thermal band, as in the paper.</summary>
    public static PublicScene Landsat { get; } =
        new("Landsat TM", (310, 287), [("stack7.tif", "labels.tif")], SceneOptions.ParseBands("6"));

    public string TruthPicture => $"{Name.ToLowerInvariant().Replace(' ', '-')}-truth.png";

    public string Needs =>
        $"{Name} needs {string.Join(", or ", FileNames.Select(names => $"{names.Data} with {names.Labels}"))}.";

    /// <summary>Finds the files by name, and prefers a pair that lies in one folder.</summary>
    public (string Data, string Labels)? FindUnder(string folder)
    {
        IEnumerable<string> Named(string name) =>
            Directory.EnumerateFiles(folder, name, Anywhere).Order(StringComparer.Ordinal);

        (string Data, string Labels)[] pairs = [.. FileNames.SelectMany(names => Named(names.Data)
            .SelectMany(_ => Named(names.Labels), (data, labels) => (data, labels))
            .OrderBy(pair => Path.GetDirectoryName(pair.data) != Path.GetDirectoryName(pair.labels)))];
        return pairs.Length > 0 ? pairs[0] : null;
    }
}
