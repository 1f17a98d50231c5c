using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Learning;

/// <summary>What a classifier made of a training row that it was not fitted to.</summary>
internal readonly record struct HeldOutRow(float[] Costs, int Label, float Novelty);

/// <summary>
/// A classifier's costs on training rows that it was not fitted to. Most models fit their own rows almost perfectly,
/// so only such rows can say how sure a prediction is, or which of two settings is better.
/// </summary>
internal sealed class HeldOutCosts
{
    // Each row's costs above its lowest, for the classes that could win, and the same for its own class.
    private readonly List<(float[] Excess, float Own)> _rows = [];
    private readonly List<float> _novelties = [];

    public HeldOutCosts(IEnumerable<(ClassifierModel Model, TrainingSet Rows)> folds)
        : this(folds.SelectMany(fold => Score(fold.Model, fold.Rows)))
    {
    }

    public HeldOutCosts(IEnumerable<HeldOutRow> rows)
    {
        foreach ((float[] costs, int label, float novelty) in rows)
        {
            float lowest = costs.Min();
            float own = costs[label] - lowest;
            if (!float.IsFinite(own))
                continue;

            _rows.Add(([.. costs.Select(cost => cost - lowest).Where(float.IsFinite)], own));
            _novelties.Add(novelty);
        }

        if (_rows.Count == 0)
            throw Errors.Overflow();
        (Sharpness, LogLoss) = FitSharpness();
    }

    public float Sharpness { get; }

    public double LogLoss { get; }

    public double Accuracy => _rows.Count(row => row.Own == 0) / (double)_rows.Count;

    /// <summary>The novelty that the given share of the rows exceed.</summary>
    public float NoveltyLimit(double share) =>
        _novelties.OrderDescending().ElementAt((int)(share * _novelties.Count));

    private static HeldOutRow[] Score(ClassifierModel model, TrainingSet rows)
    {
        var scored = new HeldOutRow[rows.Count];
        Blocks.Visit(model.CreateFunction, rows.Features, model.OutputSize, (row, output) =>
            scored[row] = new HeldOutRow([.. output[..model.ClassCount]], rows.Labels[row], model.Novelty(output)));
        return scored;
    }

    private (float Sharpness, double LogLoss) FitSharpness()
    {
        // The loss is convex. Its minimum is sought around the inverse of a typical gap between the best two classes.
        float[] gaps = [.. _rows.Select(row => row.Excess.Where(excess => excess > 0).DefaultIfEmpty(1).Min()).Order()];
        double best = 1.0 / gaps[gaps.Length / 2], lowest = Loss(best);
        for (double factor = 256; factor > 1.005; factor = Math.Sqrt(factor))
        {
            foreach (double candidate in new[] { best * factor, best / factor })
            {
                double loss = Loss(candidate);
                if (loss < lowest)
                {
                    best = candidate;
                    lowest = loss;
                }
            }
        }

        return ((float)best, lowest);
    }

    // As in Platt's scaling, a little doubt in the targets keeps the sharpness finite when no row is wrong.
    private double Loss(double sharpness)
    {
        double doubt = 1.0 / (_rows.Count + 2), total = 0;
        foreach ((float[] excess, float own) in _rows)
        {
            double sum = 0, runnerUp = double.PositiveInfinity;
            foreach (float cost in excess)
            {
                sum += sharpness * cost < 20 ? Math.Exp(-sharpness * cost) : 0;
                runnerUp = cost > 0 ? Math.Min(runnerUp, cost) : runnerUp;
            }

            double doubted = own == 0 && double.IsFinite(runnerUp) ? doubt * runnerUp : 0;
            total += Math.Log(sum) + sharpness * (own + doubted);
        }

        return total / _rows.Count;
    }
}
