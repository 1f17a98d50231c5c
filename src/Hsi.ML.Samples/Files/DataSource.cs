using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Files;

/// <summary>What <c>--data</c> names, and how to read it. Only the content tells a scene from a table.</summary>
internal sealed record DataSource(string Path, IReadOnlyList<int> ExcludedBands, string? LabelColumn = null)
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".sli"];

    public bool IsNamedAsTable => TableExtensions.Any(end => Path.EndsWith(end, StringComparison.OrdinalIgnoreCase));

    public Scene OpenScene()
    {
        // The library's own message would count the bands from 0.
        if (ExcludedBands.Count > 0 && Scene.Open(Path).Bands is int bands && ExcludedBands.Max() >= bands)
            throw new ArgumentException($"Cannot exclude band {ExcludedBands.Max() + 1}: '{Path}' has {bands} bands.");
        return Scene.Open(Path, new SceneOptions { ExcludedBands = ExcludedBands });
    }

    public IDataView OpenTable(MLContext ml) =>
        ml.Data.LoadSpectra(Path, new SpectraOptions { ExcludedBands = ExcludedBands, LabelColumnName = LabelColumn });

    /// <summary>Opens the file as a table, unless it is a scene or neither.</summary>
    /// <remarks>A plain matrix is both a table and a scene of one band; <c>leastSceneBands</c> settles it.</remarks>
    public IDataView? FindTable(MLContext ml, int leastSceneBands = 1) =>
        IsNamedAsTable ? OpenTable(ml) : FindScene()?.Bands >= leastSceneBands ? null : Attempt(() => OpenTable(ml));

    public Scene? FindScene() => IsNamedAsTable ? null : Attempt(() => Scene.Open(Path));

    public DataSource Without(IEnumerable<int> bands) => this with { ExcludedBands = [.. ExcludedBands.Union(bands)] };

    private static T? Attempt<T>(Func<T> open)
        where T : class
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is InvalidDataException or FileNotFoundException)
        {
            return null;
        }
    }
}
