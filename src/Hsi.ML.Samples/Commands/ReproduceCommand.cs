using System.CommandLine;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Reproduction;
using Hsi.ML.Samples.Training;

namespace Hsi.ML.Samples.Commands;

/// <summary><c>hsi reproduce</c>: the papers' experiments on public scenes, beside the published figures.</summary>
internal static class ReproduceCommand
{
    public static Command Create(Terminal terminal)
    {
        var flags = new Flags();
        Option<string> dataDir =
            Flags.Path("--data-dir", "A folder with the public scenes anywhere under it.", required: true);
        Option<Paper> only = Flags.Choice("--only", "Run one paper's experiments. [default: all]", Paper.All);
        var command = new Command("reproduce", "Run the papers' experiments, beside the published figures.")
        {
            dataDir, only, flags.Seed, flags.Threads,
        };
        command.SetAction(args => Run(
            terminal,
            flags.ReadSettings(args, terminal),
            args.GetRequiredValue(dataDir),
            args.GetValue(only) is { } paper ? [paper] : Paper.All));
        return command;
    }

    private static void Run(Terminal terminal, FitSettings fit, string folder, IReadOnlyList<Paper> papers)
    {
        if (!Directory.Exists(folder))
            throw new DirectoryNotFoundException($"--data-dir must be a folder, but there is none at '{folder}'.");

        // Every scene is opened first, so that a damaged file is reported before minutes of work.
        Dictionary<PublicScene, Bench?> benches = papers
            .Select(paper => paper.Scene)
            .Distinct()
            .ToDictionary(scene => scene, scene => Bench.Open(terminal, fit, scene, folder));
        if (benches.Values.All(bench => bench is null))
        {
            string needs = string.Join(" ", benches.Keys.Select(scene => scene.Needs));
            throw new FileNotFoundException($"Found no data under '{folder}'. {needs}");
        }

        foreach (Paper paper in papers)
        {
            terminal.WriteLine($"== {paper.Title} ==");
            if (benches[paper.Scene] is { } bench)
            {
                terminal.WriteLine($"{bench.Description} One run with seed {fit.Seed}; splits are stratified.");
                terminal.WriteLine();
                paper.Run(bench);
            }
            else
            {
                terminal.WriteLine($"Skipped: found no data under '{folder}'. {paper.Scene.Needs}");
                terminal.WriteLine();
            }
        }
    }
}
