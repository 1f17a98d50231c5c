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
    private readonly SubspaceStart _start;
    private readonly AlsmTrainer.Options _options;
    private readonly FitContext _context;
    private readonly ClassSubspace[] _current, _best;
    private readonly LeadingEigenvectors[] _solvers;
    private readonly SubspaceResiduals _residuals;
    private readonly List<int>[] _corrections;
    private readonly (int Rival, float Ratio)[] _verdicts;
    private readonly double[] _classWeights;
    private readonly ConcurrentBag<Workspace> _workspaces = [];

    private AlsmLearner(SubspaceStart start, AlsmTrainer.Options options, FitContext context)
    {
        TrainingSet rows = start.Rows;
        _start = start;
        _rows = rows;
        _options = options;
        _context = context;
        _current = [.. start.Classes.Select(s => s.Copy(Math.Min(s.Dimension + SpareVectors, s.Vectors.Rows)))];
        _best = [.. _current.Select(s => s.Copy(s.Values.Length))];
        _solvers = [.. _current.Select(s => new LeadingEigenvectors(rows.FeatureCount, s.Values.Length))];
        float[] axis = start.Span is null ? start.Axis : SubspaceResiduals.AxisOf(rows.Features);
        _residuals = new SubspaceResiduals(axis, rows.ClassCount, _current.Max(s => s.Dimension));
        _corrections = [.. Enumerable.Range(0, rows.ClassCount).Select(_ => new List<int>())];
        _verdicts = new (int, float)[rows.Count];
        double meanSize = rows.Weights.Total / _current.Length;
        _classWeights = [.. Enumerable.Range(0, rows.ClassCount)
            .Select(rows.Weights.OfClass)
            .Select(size => size > 0 ? Math.Pow(meanSize / size, options.ClassBalance) : 0)];
    }

    public static SubspaceModel Learn(SubspaceStart start, AlsmTrainer.Options options, FitContext context) =>
        new AlsmLearner(start, options, context).Run();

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
            (int wrongRows, double errors, double loss) = Tally();
            firstErrors = iteration == 0 ? errors : firstErrors;
            var now = new AlsmIteration(wrongRows, loss / total, step);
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
                return _start.ToModel(_best, history);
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

    /// <summary>The number and the weight of the misclassified rows, and the weighted wrongness of all.</summary>
    private (int WrongRows, double Errors, double Loss) Tally()
    {
        int wrongRows = 0;
        double errors = 0, loss = 0;
        for (int row = 0; row < _verdicts.Length; row++)
        {
            float ratio = _verdicts[row].Ratio;
            loss += _rows.Weights[row] * Wrongness(ratio);
            if (ratio < 1)
            {
                wrongRows++;
                errors += _rows.Weights[row];
            }
        }

        return (wrongRows, errors, loss);
    }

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
                RowMatrix<float> block = workspace.Block.Take(residuals.Rows);
                _rows.Features.CopyTo(first, block);
                workspace.ComputeResiduals(block, residuals);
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
        double WeightOf(int row) =>
            step * _classWeights[_rows.Labels[row]] * Wrongness(_verdicts[row].Ratio) * _rows.Weights[row];

        Array.ForEach(_corrections, corrections => corrections.Clear());
        for (int row = 0; row < _rows.Count; row++)
        {
            if (WeightOf(row) > 0)
            {
                _corrections[_rows.Labels[row]].Add(row);
                _corrections[_verdicts[row].Rival].Add(row);
            }
        }

        int[] touched = [.. Enumerable.Range(0, _current.Length).Where(i => _corrections[_current[i].Label].Count > 0)];
        _context.For(touched.Length, job => WithWorkspace(workspace =>
        {
            ClassSubspace subspace = _current[touched[job]];
            subspace.Correlation.Add(
                _corrections[subspace.Label],
                row => WeightOf(row) * (_rows.Labels[row] == subspace.Label ? _options.Alpha : -_options.Beta),
                workspace.Scatter);
            _solvers[touched[job]].Refine(
                subspace.Correlation.Multiply, subspace.Vectors, subspace.Values, subspace.UsedDimension,
                EigenTolerance, EigenSteps);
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
                _residuals.CreateFunction(Blocks.Rows),
                new(Blocks.Rows, _rows.FeatureCount),
                new(Blocks.Rows, _rows.ClassCount),
                new(() => new ScatterAccumulator(_rows.FeatureCount)));
        }

        job(workspace);
        _workspaces.Add(workspace);
    }

    private sealed record Workspace(
        BlockFunction ComputeResiduals,
        RowMatrix<float> Block,
        RowMatrix<float> Residuals,
        Lazy<ScatterAccumulator> Scatter);
}
