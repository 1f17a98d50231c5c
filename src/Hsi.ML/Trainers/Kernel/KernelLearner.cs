using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// Fits a kernel classifier: first its metric and its ridge on a sample, then its weights on all rows.
/// </summary>
internal sealed class KernelLearner
{
    private const int LeastMetricRows = 400;
    private const int MetricRows = 1500;

    // The metric is a square of the features, and raw spectra this long are better whitened first.
    private const int MostMetricFeatures = 256;

    private const int RidgeRows = 1000;
    private const double UsualRidge = 0.01;

    // A smaller share of the log-loss is within the noise of the sample.
    private const double LeastGain = 0.03;

    private static readonly double[] Ridges = [UsualRidge, 0.05, 0.25, 1.25];

    private readonly TrainingSet _rows;
    private readonly int[] _shuffled;
    private readonly KernelPoints _points;
    private readonly RidgeFit _fit;

    public KernelLearner(TrainingSet rows, KernelRidgeTrainer.Options options, FitContext context)
    {
        _rows = rows;
        _shuffled = [.. Enumerable.Range(0, rows.Count)];
        new Random(context.Seed).Shuffle(_shuffled);
        double preparing = Math.Min(0.3, 1500.0 / rows.Count);

        TrainingSet sample = rows.Subset([.. _shuffled.Take(MetricRows)]);
        bool stretches = rows.Count >= LeastMetricRows && rows.FeatureCount <= MostMetricFeatures;
        RowMatrix<float> stretch =
            GradientMetric.Learn(sample, stretches ? options.MetricRounds : 0, context.Part(0.7 * preparing));
        var space = KernelSpace.Fit(sample.Features, stretch, options.Narrowness);
        _points = new KernelPoints(space, rows.Features);

        double ridge = options.Regularization ?? rows.Weights.Mean * ChooseRidge(context.Part(0.3 * preparing));
        _fit = rows.Count <= options.MaximumCenters
            ? new ExactRidge(space.Place(rows.Features), rows, ridge, context.Part(1 - preparing))
            : new NystromRidge(_points, rows, ridge, options.MaximumCenters, context.Part(1 - preparing));
        int[] absent = [.. Enumerable.Range(0, rows.ClassCount).Except(rows.PresentClasses)];
        Model = new KernelRidgeModel(space, _points.Gather([.. _fit.Centres]), _fit.JoinWeights(), absent, ridge);
    }

    public KernelRidgeModel Model { get; }

    /// <summary>The costs of a sample of the rows, each as if it alone had been left out of the fit.</summary>
    public HeldOutCosts LeaveOneOut(int count, FitContext context)
    {
        // The only row of a class says nothing of how new rows of that class will fare.
        int[] leftOut = [.. _shuffled.Where(row => _rows.RowsOf(_rows.Labels[row]).Length > 1).Take(count)];
        if (leftOut.Length == 0)
            return new HeldOutCosts([(Model, _rows)]);

        return Judge(_fit, _rows, leftOut, NearestOtherCentres(leftOut), context);
    }

    private static HeldOutCosts Judge(
        RidgeFit fit, TrainingSet rows, int[] leftOut, float[] novelties, FitContext context)
    {
        float[] CostsOf(double[] sums) =>
            [.. sums.Select((sum, label) => rows.RowsOf(label).Length > 0 ? (float)-sum : float.PositiveInfinity)];
        double[][] outputs = fit.LeaveOut(leftOut, context);
        return new HeldOutCosts(
            leftOut.Select((row, i) => HeldOutRow.Of(rows, row, CostsOf(outputs[i]), novelties[i])));
    }

    // Mixed pixels and wrong labels want a stiffer fit. The ridge rises while the left-out log-loss clearly falls.
    private double ChooseRidge(FitContext context)
    {
        int[] chosen = [.. _shuffled.Take(RidgeRows)];
        TrainingSet sample = _rows.Subset(chosen);
        RowMatrix<float> points = _points.Gather(chosen);
        int[] leftOut =
            [.. Enumerable.Range(0, sample.Count).Where(row => sample.RowsOf(sample.Labels[row]).Length > 1)];
        double best = UsualRidge;
        double lowest = double.PositiveInfinity;
        if (leftOut.Length == 0)
            return best;

        foreach (double ridge in Ridges)
        {
            FitContext part = context.Part(1.0 / Ridges.Length);
            var fit = new ExactRidge(points, sample, ridge * sample.Weights.Mean, part.Part(0.5));
            double loss = Judge(fit, sample, leftOut, new float[leftOut.Length], part.Part(0.5)).LogLoss;
            context.Log(FormattableString.Invariant($"Ridge {ridge}: left-out log-loss {loss:F4}."));
            if (loss > lowest)
                break;
            if (loss < (1 - LeastGain) * lowest)
            {
                best = ridge;
                lowest = loss;
            }
        }

        return best;
    }

    private float[] NearestOtherCentres(int[] rows)
    {
        Dictionary<int, int> centreOfRow = _fit.Centres.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var centres = new CentreTile(_points.Gather([.. _fit.Centres]));
        float[] nearest = new float[rows.Length];
        Blocks.Visit(_ => centres.MeasureSquared, _points.Gather(rows), centres.Count, (i, distances) =>
        {
            if (centreOfRow.TryGetValue(rows[i], out int own) && distances.Length > 1)
                distances[own] = float.PositiveInfinity;

            // A duplicate lies at a distance that is only rounding, which must not count as strange.
            nearest[i] = Math.Max(distances[Vectors.IndexOfMin(distances)], 1e-4f);
        });
        return nearest;
    }
}
