using System.CommandLine;
using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Spectre.Console;

namespace Hsi.ML.Samples.Commands;

/// <summary><c>hsi classify</c>: applies a saved model to a scene and writes the class map.</summary>
internal static class ClassifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var flags = new Flags();
        Option<string> model = Flags.Path("--model", "A model that 'hsi train' or ML.NET saved.", required: true);
        Option<string> output = Flags.Path("--output", "The map: ENVI (.hdr) or a picture (.png).", required: true);
        var command = new Command("classify", "Map a scene with a saved model.")
        {
            model, flags.Data, output, flags.Threads,
        };
        command.SetAction(args =>
        {
            string modelPath = args.GetRequiredValue(model);
            Scene scene = Scene.Open(args.GetRequiredValue(flags.Data));
            var file = OutputFile.Prepare(args.GetRequiredValue(output), [".hdr", ".png"], [modelPath, .. scene.Files]);
            Classify(terminal, modelPath, scene, file, args.GetValue(flags.Threads));
        });
        return command;
    }

    public static void Classify(Terminal terminal, string modelPath, Scene scene, OutputFile file, int? threads)
    {
        MLContext ml = terminal.CreateContext();
        (ITransformer model, ClassLegend? savedLegend) = ModelFile.Load(ml, modelPath);
        (ClassLegend legend, IReadOnlyDictionary<int, long> pixelsById) = terminal.Track("Classifying", progress =>
        {
            var options = new ClassifySceneOptions
            {
                Legend = savedLegend,
                NumberOfThreads = threads,
                Progress = progress,
                CancellationToken = terminal.CancellationToken,
            };
            if (!file.HasExtension(".png"))
            {
                var summary = ml.MulticlassClassification.ClassifyScene(model, scene, file.Path, options);
                return (summary.Legend, summary.PixelCounts);
            }

            ClassMap map = ml.MulticlassClassification.ClassifyScene(model, scene, options);
            MapPicture.Save(map, file, terminal);
            return (map.Legend, CountPixels(map));
        });

        terminal.Write(TabulateCover(legend, pixelsById, (long)scene.Lines * scene.Samples));
        terminal.WriteLine($"Saved the map to {file.Path}");
    }

    private static Dictionary<int, long> CountPixels(ClassMap map) => Enumerable.Range(0, map.Lines * map.Samples)
        .CountBy(pixel => map[pixel / map.Samples, pixel % map.Samples])
        .ToDictionary(count => count.Key, count => (long)count.Value);

    private static Table TabulateCover(ClassLegend legend, IReadOnlyDictionary<int, long> pixelsById, long total)
    {
        Table table = Tables.Create("Class", "Label", "Pixels", "Share");
        foreach (LegendEntry entry in legend)
            AddRow(entry.Name, entry.Id, pixelsById.GetValueOrDefault(entry.Id));
        AddRow("Unclassified", 0, total - legend.Sum(entry => pixelsById.GetValueOrDefault(entry.Id)));
        return table;

        void AddRow(string name, int id, long pixels) =>
            table.AddTexts(name, $"{id}", $"{pixels}", Tables.Percent((double)pixels / total));
    }
}
