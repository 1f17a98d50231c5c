using Hsi.ML.Learning;
using Hsi.ML.NeuralMaps;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Decides how many prototypes each class gets, where they start, and the default schedule.</summary>
internal static class LvqStart
{
    private const int KMeansIterations = 10;

    // A start needs no more rows than these, and it works on a copy of them.
    private const int KMeansRows = 3000, KMeansRowsPerPrototype = 50, SomRows = 20_000;

    public static int[] Counts(TrainingSet rows, UnitRows features, LvqOptions options, FitContext context)
    {
        rows.CheckClassNames(options.PrototypeCounts?.Keys ?? [], nameof(options.PrototypeCounts));
        int[]? fromSom = options.PrototypesFromSom is int total
            ? ConscienceMap.SharePrototypes(SomSample(rows, features, new Random(context.Seed)), total, context)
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
        TrainingSet rows, UnitRows features, int[] counts, PrototypeStart start, Random random, CancellationToken token)
    {
        var prototypes = new RowMatrix<float>(counts.Sum(), rows.FeatureCount);
        int next = 0;
        foreach (int label in rows.PresentClasses)
        {
            RowMatrix<float> own = prototypes.Slice(next, counts[label]);
            next += own.Rows;
            if (start == PrototypeStart.KMeans)
            {
                long wanted = Math.Max(KMeansRows, (long)KMeansRowsPerPrototype * own.Rows);
                RowMatrix<float> members = features.Gather(Sample(rows.Weights.Resample(label), wanted, random));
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

    /// <summary>
    /// The rates fall to a tenth. The steps grow with the square root of the rows, as the prototypes do, so each
    /// prototype gets about as many at any size, and the work grows no faster than the rows.
    /// </summary>
    public static LvqStage[] DefaultSchedule(int rowCount, LvqVariant variant)
    {
        const int Stages = 8;
        int steps = (int)Math.Clamp(10_000 * Math.Sqrt(rowCount), 20_000, 4_000_000) / Stages;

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

    private static TrainingSet SomSample(TrainingSet rows, UnitRows features, Random random)
    {
        double share = (double)SomRows / rows.Count;
        int[] chosen = [.. rows.PresentClasses
            .Select(rows.RowsOf)
            .SelectMany(members => Sample(members, (long)Math.Ceiling(share * members.Length), random))
            .Order()];
        return rows.Subset(chosen).WithFeatures(features.Gather(chosen));
    }

    // One at random from each of so many equal stretches, or all if there are no more.
    private static int[] Sample(int[] rows, long count, Random random)
    {
        if (rows.Length <= count)
            return rows;
        int[] chosen = new int[count];
        for (long i = 0; i < count; i++)
            chosen[i] = rows[random.NextInt64(i * rows.Length / count, (i + 1) * rows.Length / count)];
        return chosen;
    }
}
