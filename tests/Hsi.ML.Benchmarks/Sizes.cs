using System.Diagnostics;
using Microsoft.ML;

namespace Hsi.ML.Benchmarks;

/// <summary>The time and peak memory of each method on simulated rows, each in a process of its own.</summary>
internal static class Sizes
{
    public const string ChildCommand = "fit-simulated-rows";

    public static void Print(int rows, int bands, string[] wanted)
    {
        Console.WriteLine($"The rows take {4e-6 * rows * bands:F0} MB in single precision.");
        Console.WriteLine("| Method | Processor seconds | Peak (MB) |");
        Console.WriteLine("|---|---|---|");
        foreach (string method in Pipelines.Methods(wanted))
        {
            string[] arguments = [typeof(Sizes).Assembly.Location, ChildCommand, $"{rows}", $"{bands}", method];
            Console.Write(Peer.Run(Environment.CurrentDirectory, "dotnet", arguments));
        }
    }

    public static void Fit(int rows, int bands, string method)
    {
        var ml = new MLContext(0);
        Pipelines.Default(ml, method, threads: null).Fit(SimulatedRows.Create(ml, rows, bands));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"| {method} | {process.TotalProcessorTime.TotalSeconds:F1} | {process.PeakWorkingSet64 / 1e6:F0} |");
    }
}
