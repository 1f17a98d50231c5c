using Hsi.ML.Learning;

namespace Hsi.ML.NeuralMaps;

/// <summary>The order in which online learners see the rows.</summary>
internal static class Presentation
{
    private const int RunLength = 2048;

    /// <summary>Gives shuffled passes over the rows, in short runs between which progress is reported.</summary>
    public static IEnumerable<int[]> Runs(int rowCount, long steps, Random random, FitContext context)
    {
        int[] order = [.. Enumerable.Range(0, rowCount)];
        int next = 0;
        for (long done = 0; done < steps; done += RunLength)
        {
            context.Report((double)done / steps);
            int[] run = new int[Math.Min(RunLength, steps - done)];
            for (int i = 0; i < run.Length; i++, next = (next + 1) % rowCount)
            {
                if (next == 0)
                    random.Shuffle(order);
                run[i] = order[next];
            }

            yield return run;
        }

        context.Report(1);
    }

    /// <summary>The value at a fraction of the way along an exponential decay.</summary>
    public static double Decay(double start, double end, double fraction) =>
        start * Math.Pow(end / start, Math.Min(1, fraction));
}
