using Hsi.ML.Learning;
using Hsi.ML.NeuralMaps;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Decides how many prototypes each class gets, where they start, and the default schedule.</summary>
internal static class LvqStart
{
    private const int KMeansIterations = 10;

    public static int[] Counts(TrainingSet rows, LvqOptions options, FitContext context)
    {
        rows.CheckClassNames(options.PrototypeCounts?.Keys ?? [], nameof(options.PrototypeCounts));
        int[]? fromSom = options.PrototypesFromSom is int total
            ? ConscienceMap.SharePrototypes(rows, total, context)
            : null;
        return [.. rows.ClassNames.Select((name, label) =>
        {
            int size = rows.RowsOf(label).Length;
            int bySize = (int)Math.Clamp(Math.Round(0.9 * Math.Sqrt(size)), 2, 60);
            int wanted = options.PrototypeCounts?.GetValueOrDefault(name) is > 0 and int given
                ? given
                : options.PrototypesPerClass ?? fromSom?[label] ?? bySize;
            return Math.Min(wanted, size);
        })];
    }

    /// <summary>The prototypes of all classes, class by class.</summary>
    public static RowMatrix<float> Prototypes(
        TrainingSet rows, int[] counts, PrototypeStart start, Random random, CancellationToken token = default)
    {
        var prototypes = new RowMatrix<float>(counts.Sum(), rows.FeatureCount);
        int next = 0;
        foreach (int label in rows.PresentClasses)
        {
            RowMatrix<float> own = prototypes.Slice(next, counts[label]);
            next += own.Rows;
            if (start == PrototypeStart.KMeans)
            {
                RowMatrix<float> members = rows.Features.Gather(rows.Weights.Resample(label));
                KMeans.Seed(members, own.Rows, random, token).Storage.CopyTo(own.Storage);
                KMeans.Refine(members, own, KMeansIterations, token);
                continue;
            }

            for (int prototype = 0; prototype < own.Rows; prototype++)
            {
                foreach (ref float value in own[prototype])
                    value = 0.4f + 0.2f * random.NextSingle();
            }
        }

        return prototypes;
    }

    /// <summary>Two hundred passes, within bounds, while the rates fall to a tenth.</summary>
    public static LvqStage[] DefaultSchedule(int rowCount, LvqVariant variant)
    {
        const int Stages = 8;
        int steps = (int)Math.Clamp(200L * rowCount, 20_000, 4_000_000) / Stages;

        // LVQ2.1 minimises no cost, and its prototypes drift apart the longer it runs.
        if (variant.Window is not null)
            steps /= 5;

        // Under the conditional update a rival is pushed far less often, so it is pushed harder.
        float rivalFactor = variant.ConditionalUpdate ? 3 : 1;

        // A quarter is what the sigmoid's slope leaves of the rate for a sample on a border.
        float rate = variant.Window is null ? 0.2f : 0.05f;
        return [.. Enumerable.Range(0, Stages)
            .Select(stage => MathF.Pow(0.1f, stage / (Stages - 1f)))
            .Select(decay => new LvqStage(
                steps,
                PrototypeRate: rate * decay,
                RivalRate: rate * rivalFactor * decay,
                RelevanceRate: 0.01f * decay,
                ConscienceStrength: 0.6f,
                ConscienceRate: 0.01f))];
    }
}
