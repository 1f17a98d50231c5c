using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Benchmarks;

/// <summary>How the time and the allocation of a fit grow from the training rows to ten noisy copies of them.</summary>
internal static class Scaling
{
    public static void Print(Workload work, string[] wanted)
    {
        bool IsWanted(string name) => wanted is [] || wanted.Contains(name);

        IDataView few = Copies(work, 1), many = Copies(work, 10);
        Console.WriteLine("| Fit | Seconds | At ten times the rows | MB allocated | At ten times the rows |");
        Console.WriteLine("|---|---|---|---|---|");
        if (IsWanted("kernel"))
            PrintRow("kernel", Pipelines.Kernel(work.ML), few, many);

        few = work.Apply(work.Normalizer, few);
        many = work.Apply(work.Normalizer, many);
        foreach (var fit in Pipelines.All(work.ML).Where(fit => IsWanted(fit.Name)))
            PrintRow(fit.Name, fit.Estimator, few, many);
    }

    private static void PrintRow(string name, IEstimator<ITransformer> estimator, IDataView few, IDataView many)
    {
        (double Seconds, double Megabytes) Measure(IDataView rows, int runs)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            double seconds = Workload.Time(() => estimator.Fit(rows), runs);
            return (seconds, (GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6 / runs);
        }

        var small = Measure(few, runs: 2);
        var large = Measure(many, runs: 1);
        Console.WriteLine(
            $"| {name} | {small.Seconds:F2} | {large.Seconds / small.Seconds:F1}× | " +
            $"{small.Megabytes:F0} | {large.Megabytes / small.Megabytes:F1}× |");
    }

    private static IDataView Copies(Workload work, int count)
    {
        var random = new Random(0);
        Row[] rows = [.. work.ML.Data.CreateEnumerable<Row>(work.Train, reuseRowObject: false)];
        Row[] copies = [.. Enumerable.Repeat(rows, count).SelectMany(copy => copy).Select(row => new Row
        {
            Label = row.Label,
            Features = Array.ConvertAll(row.Features, value => value + 10 * random.NextSingle()),
        })];
        return work.ML.Data.LoadFromEnumerable(copies);
    }

    private sealed class Row
    {
        [KeyType(16)]
        public uint Label { get; set; }

        [VectorType(Workload.Bands)]
        public float[] Features { get; set; }
    }
}
