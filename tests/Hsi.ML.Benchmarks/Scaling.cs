using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Benchmarks;

/// <summary>How the time and the allocation of a fit grow from the training rows to ten noisy copies of them.</summary>
internal static class Scaling
{
    public static void Print(Workload work)
    {
        IDataView few = Copies(work, 1), many = Copies(work, 10);
        Console.WriteLine("| Fit | Seconds | At ten times the rows | MB allocated | At ten times the rows |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach ((string name, IEstimator<ITransformer> estimator) in Pipelines.All(work.ML))
        {
            (double Seconds, double Megabytes) Measure(IDataView rows, int runs)
            {
                long before = GC.GetTotalAllocatedBytes(precise: true);
                double seconds = Workload.Time(() => estimator.Fit(rows), runs);
                return (seconds, (GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6 / runs);
            }

            var (small, large) = (Measure(few, runs: 2), Measure(many, runs: 1));
            Console.WriteLine(
                $"| {name} | {small.Seconds:F2} | {large.Seconds / small.Seconds:F1}× | " +
                $"{small.Megabytes:F0} | {large.Megabytes / small.Megabytes:F1}× |");
        }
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
        return work.Apply(work.Normalizer, work.ML.Data.LoadFromEnumerable(copies));
    }

    private sealed class Row
    {
        [KeyType(16)]
        public uint Label { get; set; }

        [VectorType(Workload.Bands)]
        public float[] Features { get; set; }
    }
}
