using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Benchmarks;

/// <summary>How the time of each method's default fit grows from the training rows to ten noisy copies.</summary>
internal static class Scaling
{
    public static void Print(Workload work, string[] wanted)
    {
        IDataView few = Copies(work, 1);
        IDataView many = Copies(work, 10);
        Console.WriteLine("| Method | Seconds | At ten times the rows |");
        Console.WriteLine("|---|---|---|");
        foreach (string method in Pipelines.Methods(wanted))
        {
            IEstimator<ITransformer> estimator = Pipelines.Default(work.ML, method);
            double small = Workload.Time(() => estimator.Fit(few), runs: 2);

            // One pause of the machine would outweigh a fit of a few milliseconds.
            int runs = small < 0.1 ? 15 : 1;
            small = Math.Min(small, Workload.Time(() => estimator.Fit(few), runs));
            double large = Workload.Time(() => estimator.Fit(many), runs);
            Console.WriteLine($"| {method} | {small:F2} | {large / small:F1}× |");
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
