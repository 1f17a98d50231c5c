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
        var resample = new Option<bool>("--resample")
        {
            Description = "Compute the model's bands from another sensor's. Both need wavelengths.",
        };
        flags.Smooth.Description = "Smooth the probabilities. A model trained with --smooth always does.";
        Command command = Flags.CreateCommand(
            "classify",
            "Map a scene, or label a table, with a saved model.",
            [
                model, flags.Data, output, resample, confidence, flags.Smooth, majority,
                flags.ExcludeBands, flags.NoData, flags.White, flags.Dark, flags.Threads, .. flags.Table.All,
            ]);
        command.SetAction(args =>
        {
            MLContext ml = terminal.CreateContext();
            string modelPath = args.GetRequiredValue(model);
            string outputPath = args.GetRequiredValue(output);
            InputData input = flags.ReadSource(args).Open(ml);
            string[] inputs = [modelPath, .. input.Files];
            if (input.Scene is not { } scene)
            {
                Option[] spatial = [confidence, flags.Smooth, majority];
                if (spatial.FirstOrDefault(option => args.GetResult(option) is { Implicit: false }) is { } misplaced)
                    throw LabeledData.NeedsScene(misplaced.Name);
                var csv = OutputFile.Prepare(outputPath, [".csv"], inputs);
                ClassifyTable(terminal, ml, ml.Model.Open(modelPath), input.Rows, csv, args.GetValue(resample));
                return;
            }

            var file = OutputFile.Prepare(outputPath, [.. Rasters, ".png", ".csv"], inputs);
            OutputFile? scores = args.GetValue(confidence) is { } at ? OutputFile.Prepare(at, Rasters, inputs) : null;
            TrainedModel trained = ml.Model.Open(modelPath);
            var options = new ClassifySceneOptions
            {
                Resample = args.GetValue(resample),
                ConfidencePath = scores?.Path,
                ProbabilityFilter = args.GetValue(flags.Smooth) ? trained.Filter ?? new GuidedFilter() : null,
                MajorityRadius = args.GetValue(majority) ?? 0,
                NumberOfThreads = args.GetValue(flags.Threads),
                CancellationToken = terminal.CancellationToken,
            };
            SceneMapping.Run(terminal, ml, trained, scene, file, options);
        });
        return command;
    }

    private static void ClassifyTable(
        Terminal terminal, MLContext ml, TrainedModel model, IDataView rows, OutputFile file, bool resample)
    {
        if (model.Filter is not null)
            throw LabeledData.NeedsScene("A model trained with --smooth");

        var options =
            new ClassifySpectraOptions { Resample = resample, CancellationToken = terminal.CancellationToken };
        long count = ml.MulticlassClassification.ClassifySpectra(model, rows, file.Path, options);
        terminal.WriteLine($"Saved the classes of {count} spectra to {file.Path}");
    }
}
