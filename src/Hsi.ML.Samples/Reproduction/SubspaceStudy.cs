using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Trainers;
using Spectre.Console;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>ALSM by normalisation, dimension, learning rate and training size (the paper's section 4).</summary>
internal static class SubspaceStudy
{
    private const string Best = "91.79% (167)";

    public static void Run(Bench bench)
    {
        DataSplit raw = bench.Split(0.5);
        DataSplit scaled = bench.Normalize(raw, scaleByNoise: true);
        DataSplit Prepare(bool scaleByNoise, bool zeroMean) => bench.Normalize(raw, scaleByNoise, zeroMean);
        Print(
            bench,
            [
                "By normalisation, trained on half. Published is overall accuracy (iterations) on this scene.",
                "Back-offs counts the times that the trainer halved its step; the paper's algorithm never does.",
            ],
            new("Unit length, as printed", Prepare(scaleByNoise: false, zeroMean: false), 7, 0.54, Best),
            new("Zero mean, as printed", Prepare(scaleByNoise: false, zeroMean: true), 5, 0.3, "89.91%"),
            new("Noise, unit length", scaled, 7, 0.54, Best),
            new("Noise, zero mean", Prepare(scaleByNoise: true, zeroMean: true), 5, 0.3, "89.91%"));
        Print(
            bench,
            ["By dimension, each at the rate that the paper found best, and then by rate."],
            new("Noise, unit length", scaled, 5, 0.45, "91.28% (553)"),
            new("Noise, unit length", scaled, 6, 0.42, "91.52% (97)"),
            new("Noise, unit length", scaled, 8, 0.75, "90.01% (33)"),
            new("Noise, unit length", scaled, 9, 0.63, "90.54% (41)"),
            new("Noise, unit length", scaled, 7, 0.12),
            new("Noise, unit length", scaled, 7, 0.3),
            new("Noise, unit length", scaled, 7, 0.9));

        DataSplit fewer = bench.Normalize(
            new DataSplit(bench.Split(raw.TrainSet, 0.5).TrainSet, raw.TestSet), scaleByNoise: true);
        Print(
            bench,
            ["With half of those training pixels, and the same test pixels."],
            new("Noise, unit length", fewer, 4, 0.51, "89.50% (141)"),
            new("Noise, unit length", fewer, 7, 0.72, "88.68% (27)"));
    }

    private static void Print(Bench bench, string[] caption, params Case[] cases)
    {
        Table table = Tables.Create(
            "Input", "Dimension", "Rate", "Overall", "Average", "Iterations", "Back-offs", "Train errors", "Published");
        foreach ((string name, DataSplit split, int dimension, double rate, string published) in cases)
        {
            AlsmTrainer.Options options = AlsmTrainer.Options.Paper();
            (options.Dimension, options.Alpha, options.Beta) = (dimension, rate, rate);
            Trial<SubspaceModel> trial =
                bench.Test($"ALSM, dimension {dimension}, rate {rate}", split, bench.Trainers.Alsm, options);
            IReadOnlyList<AlsmIteration> history = trial.Model.History;
            table.AddTexts(
                name,
                $"{dimension}",
                $"{rate:F2}",
                trial.Overall,
                trial.Average,
                $"{history.Count - 1}",
                $"{history.DistinctBy(iteration => iteration.StepFactor).Count() - 1}",
                $"{trial.Model.BestIteration?.Errors}",
                published);
        }

        bench.Print(table, caption);
    }

    private sealed record Case(string Name, DataSplit Split, int Dimension, double Rate, string Published = "-");
}
