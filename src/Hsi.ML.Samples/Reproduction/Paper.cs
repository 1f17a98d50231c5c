using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>A value of <c>--only</c>: a paper, the public scene that it is tried on, and its experiments.</summary>
internal sealed record Paper(string Name, string Title, PublicScene Scene, Action<Bench> Run)
{
    public static IReadOnlyList<Paper> All { get; } =
    [
        new("grlvqi", "GRLVQI (Mendenhall and Merenyi, 2008)", PublicScene.IndianPines, LvqStudy.Run),
        new("wavelets", "Complex wavelets (Mendenhall and Merenyi, 2006)", PublicScene.IndianPines, WaveletStudy.Run),
        new("alsm", "ALSM (Bagan et al., 2009)", PublicScene.IndianPines, SubspaceStudy.Run),
        new("mixture", "Mixture classifier (Dundar and Landgrebe, 2002)", PublicScene.IndianPines, MixtureStudy.Run),
        new("maps", "Neural maps (Villmann, Merenyi and Hammer, 2003)", PublicScene.Landsat, NeuralMapStudy.Run),
    ];

    /// <summary>Runs the experiments once for each seed, and pools their tables. The first run draws.</summary>
    public IReadOnlyList<ResultTable> Reproduce(
        Terminal terminal, IReadOnlyList<FitSettings> runs, OpenedScene scene, Gallery? gallery)
    {
        var tables = new OrderedDictionary<string, ResultTable>();
        foreach ((int index, FitSettings fit) in runs.Index())
            Run(new Bench(terminal, fit, scene, tables, index == 0 ? gallery : null));
        return [.. tables.Values];
    }

    public override string ToString() => Name;
}
