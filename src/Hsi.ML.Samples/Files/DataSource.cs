using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Files;

/// <summary>What <c>--data</c> names, and how to read it. Only the content tells a scene from a table.</summary>
internal sealed record DataSource(string Path, IReadOnlyList<int> ExcludedBands, TableLayout? Layout)
{
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".txt", ".sli"];

    public bool IsNamedAsTable => TableExtensions.Any(end => Path.EndsWith(end, StringComparison.OrdinalIgnoreCase));

    public Scene OpenScene()
    {
        if (IsNamedAsTable)
            throw LabeledData.NeedsScene("This command");
        if (Path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
            throw new ArgumentException($"'{Path}' is a model or an archive, but a scene or a table is needed.");

        Scene scene = Scene.Open(Path, new SceneOptions { ExcludedBands = ExcludedBands });
        return Layout is null ? scene : throw MisplacedLayout();
    }

    public IDataView OpenTable(MLContext ml) => ml.Data.LoadSpectra(
        Path, Layout?.ToOptions(ExcludedBands) ?? new SpectraOptions { ExcludedBands = ExcludedBands });

    public ArgumentException MisplacedLayout() =>
        new($"--label-column, --separator, --decimal, --header and --encoding are for a table, which '{Path}' is not.");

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
