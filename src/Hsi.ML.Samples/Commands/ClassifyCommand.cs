using System.CommandLine;
using Hsi.ML.Samples.Classifying;
using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Commands;

/// <summary><c>hsi classify</c>: applies a saved model to a scene or a table, and writes the classes.</summary>
internal static class ClassifyCommand
{
    private static readonly string[] Rasters = [".hdr", ".tif", ".tiff"];

    public static Command Create(Terminal terminal)
    {
        var flags = new Flags();
        Option<string> model = Flags.Path("--model", "A model that 'hsi train' or ML.NET saved.", required: true);
        Option<string> output = Flags.Path("--output", "ENVI (.hdr), GeoTIFF (.tif), .png or .csv.", required: true);
        Option<string> confidence = Flags.Path("--confidence", "Also write each pixel's top score (.hdr or .tif).");
        Option<int?> majority = Flags.Number<int>(
            "--majority",
            "Give a pixel the commonest class within this radius.",
            "a whole number from 0 to 32",
            radius => radius is >= 0 and <= 32);
        flags.Smooth.Description = "Smooth the probabilities. A model trained with --smooth always does.";
        Command command = Flags.CreateCommand(
            "classify",
            "Map a scene, or label a table, with a saved model.",
            [
                model, flags.Data, output, confidence, flags.Smooth, majority,
                flags.ExcludeBands, flags.Threads, .. flags.Table.All,
            ]);
        command.SetAction(args =>
        {
            MLContext ml = terminal.CreateContext();
            (string modelPath, DataSource source) = (args.GetRequiredValue(model), flags.ReadSource(args));
            if (source.FindTable(ml, leastSceneBands: 2) is { } table)
            {
                Option[] spatial = [confidence, flags.Smooth, majority];
                if (spatial.FirstOrDefault(option => args.GetResult(option) is { Implicit: false }) is { } misplaced)
                    throw LabeledData.NeedsScene(misplaced.Name);
                var csv = OutputFile.Prepare(args.GetRequiredValue(output), [".csv"], [modelPath, source.Path]);
                ClassifyTable(terminal, ml, ModelFile.Load(ml, modelPath), source, table, csv);
                return;
            }

            Scene scene = source.OpenScene();
            string[] inputs = [modelPath, .. scene.Files];
            var file = OutputFile.Prepare(args.GetRequiredValue(output), [.. Rasters, ".png", ".csv"], inputs);
            OutputFile? scores = args.GetValue(confidence) is { } at ? OutputFile.Prepare(at, Rasters, inputs) : null;
            var options = new ClassifySceneOptions
            {
                ConfidencePath = scores?.Path,
                ProbabilityFilter = args.GetValue(flags.Smooth) ? new GuidedFilter() : null,
                MajorityRadius = args.GetValue(majority) ?? 0,
                NumberOfThreads = args.GetValue(flags.Threads),
                CancellationToken = terminal.CancellationToken,
            };
            SavedModel saved = ModelFile.Load(ml, modelPath);
            source = MatchBands(terminal, saved, source, ml.Data.LoadScene(scene), scene.UsedBands);
            SceneMapping.Run(terminal, ml, saved, source.OpenScene(), file, options);
        });
        return command;
    }

    private static void ClassifyTable(
        Terminal terminal, MLContext ml, SavedModel model, DataSource source, IDataView table, OutputFile file)
    {
        DataSource matched = MatchBands(
            terminal, model, source, table, Enumerable.Range(0, int.MaxValue).Except(source.ExcludedBands));
        TableLabelling.Run(terminal, ml, model, matched == source ? table : matched.OpenTable(ml), file);
    }

    private static DataSource MatchBands(
        Terminal terminal, SavedModel model, DataSource source, IDataView rows, IEnumerable<int> bandsBySlot)
    {
        int[] surplus = BandMatching.FindSurplus(model.Schema, rows.Schema);
        int offered = BandMatching.CountBands(rows.Schema) ?? 0;
        if (BandMatching.CountBands(model.Schema) is int trained && trained != offered - surplus.Length)
        {
            throw new ArgumentException(
                $"The model was trained on {trained} bands, but '{source.Path}' gives {offered}. "
                + "It needs the same sensor and the same --exclude-bands.");
        }

        if (surplus.Length == 0)
            return source;

        terminal.WriteLine($"Leaving out {surplus.Length} of the bands, as in training.");
        return source.Without(surplus.Select(slot => bandsBySlot.ElementAt(slot)));
    }
}
