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
        var mapping = new MappingFlags();
        Option<string> output = Flags.Path(
            "--output",
            "A scene's map, as ENVI (.hdr), GeoTIFF (.tif), .png or .csv; or a table's classes, as .csv.",
            required: true);
        Option<string> confidence =
            Flags.Path("--confidence", "Also write the top score of each pixel of a scene (.hdr or .tif).");
        Command command = Flags.CreateCommand(
            "classify",
            "Map a scene, or label a table, with a saved model.",
            [
                mapping.Model, flags.Data, output, mapping.Resample, confidence, mapping.Smooth, mapping.Majority,
                flags.ExcludeBands, flags.NoData, flags.White, flags.Dark, flags.Threads, .. flags.Table.ForReading(),
            ]);
        command.SetAction(args =>
        {
            MLContext ml = terminal.CreateContext();
            string modelPath = args.GetRequiredValue(mapping.Model);
            string outputPath = args.GetRequiredValue(output);
            bool resample = args.GetValue(mapping.Resample);
            InputData input = flags.ReadSource(args).Open(ml);
            string[] inputs = [modelPath, .. input.Files];
            if (input.Scene is not { } scene)
            {
                Option[] spatial = [confidence, mapping.Smooth, mapping.Majority];
                if (spatial.FirstOrDefault(option => args.GetResult(option) is { Implicit: false }) is { } misplaced)
                    throw LabeledData.NeedsScene(misplaced.Name);
                var csv = OutputFile.Prepare(outputPath, [".csv"], inputs);
                ClassifyTable(terminal, ml, ml.Model.Open(modelPath), input.Rows, csv, resample);
                return;
            }

            var file = OutputFile.Prepare(outputPath, [.. Rasters, ".png", ".csv"], inputs);
            OutputFile? scores = args.GetValue(confidence) is { } at ? OutputFile.Prepare(at, Rasters, inputs) : null;
            TrainedModel trained = ml.Model.Open(modelPath);
            var options = new ClassifySceneOptions
            {
                Resample = resample,
                ConfidencePath = scores?.Path,
                ProbabilityFilter = mapping.ReadFilter(args, trained),
                MajorityRadius = args.GetValue(mapping.Majority) ?? 0,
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
