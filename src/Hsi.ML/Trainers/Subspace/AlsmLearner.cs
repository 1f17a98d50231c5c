using System.Collections.Concurrent;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// The averaged learning subspace method (Bagan et al., 2009, section 2.1), with a margin and back-off.
/// </summary>
internal sealed class AlsmLearner
{
    // Following a few more eigenvectors than are used lets a rising one overtake the last in use.
    private const int SpareVectors = 2;
    private const double EigenTolerance = 0.05;
    private const int EigenSteps = 2;
    private const int RowsPerJob = 8 * Blocks.Rows;

    // A margin makes the loss smooth, so this many iterations with no gain mean that the step is too large.
    private const int Patience = 15;
    private const int MaximumStalls = 4;

    private readonly TrainingSet _rows;
    private readonly RowMatrix<float> _features;
    private readonly AlsmTrainer.Options _options;
    private readonly FitContext _context;
    private readonly float[] _axis;
    private readonly ClassSubspace[] _current, _best;
    private readonly LeadingEigenvectors[] _solvers;
    private readonly SubspaceResiduals _residuals;
    private readonly List<(int Row, double Weight)>[] _corrections;
    private readonly (int Rival, float Ratio)[] _verdicts;
    private readonly double[] _classWeights;
    private readonly ConcurrentBag<Workspace> _workspaces = [];

    private AlsmLearner(TrainingSet rows, ClassSubspace[] start, AlsmTrainer.Options options, FitContext context)
    {
        _rows = rows;
        _options = options;
        _context = context;
        _features = rows.Features.ToMatrix();
        _axis = SubspaceResiduals.AxisOf(_features);
        _current = [.. start.Select(s => s.Copy(Math.Min(s.Dimension + SpareVectors, rows.FeatureCount)))];
        _best = [.. _current.Select(s => s.Copy(s.Values.Length))];
        _solvers = [.. _current.Select(s => new LeadingEigenvectors(rows.FeatureCount, s.Values.Length))];
        _residuals = new SubspaceResiduals(_axis, rows.ClassCount, start.Max(s => s.Dimension));
        _corrections = [.. Enumerable.Range(0, rows.ClassCount).Select(_ => new List<(int, double)>())];
        _verdicts = new (int, float)[rows.Count];
        double meanSize = rows.Weights.Total / start.Length;
        _classWeights = [.. Enumerable.Range(0, rows.ClassCount)
            .Select(rows.Weights.OfClass)
            .Select(size => size > 0 ? Math.Pow(meanSize / size, options.ClassBalance) : 0)];
    }

    public static SubspaceModel Learn(
        TrainingSet rows, ClassSubspace[] start, AlsmTrainer.Options options, FitContext context) =>
        new AlsmLearner(rows, start, options, context).Run();

    private SubspaceModel Run()
    {
        var history = new List<AlsmIteration>();
        var best = new AlsmIteration(_rows.Count, double.PositiveInfinity, 1);
        double total = _rows.Weights.Total;
        double firstErrors = 0;
        double bestErrors = total;
        (float step, int sinceGain, int stalls) = (1, 0, 0);
        Publish(_current);
        for (int iteration = 0; ; iteration++)
        {
            Judge();
            double errors = WeightedSum(ratio => ratio < 1 ? 1 : 0);
            firstErrors = iteration == 0 ? errors : firstErrors;
            int wrongRows = _verdicts.Count(verdict => verdict.Ratio < 1);
            var now = new AlsmIteration(wrongRows, WeightedSum(Wrongness) / total, step);
            history.Add(now);
            bool isBest = now.Loss < best.Loss && errors <= firstErrors;
            sinceGain = isBest && now.Loss < 0.999 * best.Loss ? 0 : sinceGain + 1;
            if (isBest)
            {
                best = now;
                bestErrors = errors;
                Copy(_current, _best);
            }

            bool hasStalled = _options.BackOff && _options.Margin > 1 && sinceGain >= Patience;
            stalls += hasStalled ? 1 : 0;
            if (now.Loss == 0 || stalls == MaximumStalls || iteration == _options.MaximumNumberOfIterations)
                return new SubspaceModel(_axis, _rows.ClassCount, _best, history);
            _context.Report((double)iteration / _options.MaximumNumberOfIterations);

            double errorLimit = Math.Min(1.5 * bestErrors + 0.1 * total, (bestErrors + total) / 2);
            bool hasDiverged = _options.BackOff && errors > errorLimit;
            if (hasStalled || hasDiverged)
                (step, sinceGain) = (step / 2, 0);
            if (hasDiverged)
            {
                Copy(_best, _current);
                Publish(_current);
                Judge();
            }

            Correct(step);
        }
    }

    private double WeightedSum(Func<float, double> ofRatio) =>
        _verdicts.Select((verdict, row) => _rows.Weights[row] * ofRatio(verdict.Ratio)).Sum();

    /// <summary>1 for a misclassified row, falling to 0 across the margin.</summary>
    private double Wrongness(float ratio) =>
        ratio < 1 ? 1 : ratio < _options.Margin ? 1 - Math.Log(ratio) / Math.Log(_options.Margin) : 0;

    /// <summary>Finds each row's nearest other class, and how near that is compared with its own.</summary>
    private void Judge() =>
        _context.For((_rows.Count + RowsPerJob - 1) / RowsPerJob, job => WithWorkspace(workspace =>
        {
            int end = Math.Min(_rows.Count, (job + 1) * RowsPerJob);
            for (int first = job * RowsPerJob; first < end; first += Blocks.Rows)
            {
                RowMatrix<float> residuals = workspace.Residuals.Take(Math.Min(Blocks.Rows, end - first));
                workspace.ComputeResiduals(_features.Slice(first, residuals.Rows), residuals);
                for (int row = 0; row < residuals.Rows; row++)
                {
                    Span<float> values = residuals[row];
                    int label = _rows.Labels[first + row];
                    float own = values[label];
                    values[label] = float.PositiveInfinity;
                    int rival = Vectors.IndexOfMin(values);
                    _verdicts[first + row] = (rival, values[rival] / own);
                }
            }
        }));

    /// <summary>Equation 15: a wrong row is added to its own class's matrix and subtracted from its rival's.</summary>
    private void Correct(float step)
    {
        Array.ForEach(_corrections, corrections => corrections.Clear());
        for (int row = 0; row < _rows.Count; row++)
        {
            double weight = step * _classWeights[_rows.Labels[row]] * Wrongness(_verdicts[row].Ratio);
            weight *= _rows.Weights[row];
            if (weight > 0)
            {
                _corrections[_rows.Labels[row]].Add((row, weight * _options.Alpha));
                _corrections[_verdicts[row].Rival].Add((row, -weight * _options.Beta));
            }
        }

        int[] touched = [.. Enumerable.Range(0, _current.Length).Where(i => _corrections[_current[i].Label].Count > 0)];
        _context.For(touched.Length, job => WithWorkspace(workspace =>
        {
            ClassSubspace subspace = _current[touched[job]];
            foreach ((int row, double weight) in _corrections[subspace.Label])
                workspace.Scatter.Add(subspace.Correlation, _rows.Features[row], weight);
            workspace.Scatter.Flush();
            _solvers[touched[job]].Refine(
                subspace.Correlation,
                subspace.Vectors,
                subspace.Values,
                subspace.UsedDimension,
                EigenTolerance,
                EigenSteps);
        }));
        Publish(touched.Select(i => _current[i]));
    }

    private void Publish(IEnumerable<ClassSubspace> subspaces)
    {
        foreach (ClassSubspace subspace in subspaces)
            _residuals.SetBasis(subspace.Label, subspace.Basis);
    }

    private static void Copy(ClassSubspace[] from, ClassSubspace[] to)
    {
        for (int i = 0; i < from.Length; i++)
            from[i].CopyTo(to[i]);
    }

    private void WithWorkspace(Action<Workspace> job)
    {
        if (!_workspaces.TryTake(out Workspace? workspace))
        {
            workspace = new Workspace(
                _residuals.CreateFunction(Blocks.Rows), new(Blocks.Rows, _rows.ClassCount), new(_rows.FeatureCount));
        }

        job(workspace);
        _workspaces.Add(workspace);
    }

    private sealed record Workspace(
        BlockFunction ComputeResiduals, RowMatrix<float> Residuals, ScatterAccumulator Scatter);
}
