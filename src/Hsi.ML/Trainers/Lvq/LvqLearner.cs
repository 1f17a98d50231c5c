using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Online learning for the LVQ family (Mendenhall and Merényi, 2008, sections II and III).</summary>
internal sealed class LvqLearner
{
    private const int HistoryPoints = 80;
    private const float BudgetMemory = 0.99f;

    private readonly TrainingSet _rows;
    private readonly UnitRows _features;
    private readonly FeatureRange _range;
    private readonly LvqOptions _options;
    private readonly LvqVariant _variant;
    private readonly Random _random;
    private readonly int[] _counts, _firsts, _classes, _order;
    private readonly RowMatrix<float> _prototypes, _relevances;
    private readonly WinnerSearch _search;
    private readonly LvqConscience _conscience;
    private readonly float[] _distances, _noHandicaps;
    private readonly List<LvqProgress> _history = [];
    private readonly List<LvqModel> _snapshots = [];
    private int _position;
    private float _pushBudget;

    private LvqLearner(TrainingSet rows, LvqOptions options, FitContext context)
    {
        _rows = rows;
        _range = FeatureRange.Of(rows.Features);
        _features = new UnitRows(rows.Features, _range);
        _counts = LvqStart.Counts(rows, _features, options, context.Part(0));
        _options = options;
        _variant = options.Variant;
        _random = new Random(context.Seed);
        _classes = [.. _counts.SelectMany((count, label) => Enumerable.Repeat(label, count))];
        _firsts = [.. _counts.Select((_, label) => Array.IndexOf(_classes, label))];
        _prototypes = LvqStart.Prototypes(rows, _features, _counts, options.Start, _random, context.Token);
        _relevances = new RowMatrix<float>(1, rows.FeatureCount);
        _relevances[0].Fill(1f / rows.FeatureCount);
        if (_variant.LearnsRelevances)
            IgnoreConstantFeatures(_range.Scales);
        _search = new WinnerSearch(_prototypes, _relevances);
        _distances = new float[_counts.Max()];
        _noHandicaps = new float[_counts.Max()];

        // A scaled conscience is relative to distances whose weights sum to one.
        _conscience = new LvqConscience(_prototypes, _counts, options.ScaleScheduleToData ? 1f / rows.FeatureCount : 1);
        _order = PresentationOrder(rows, options.ClassBalance);
    }

    public static LvqModel Learn(TrainingSet rows, LvqOptions options, FitContext context)
    {
        var learner = new LvqLearner(rows, options, context);
        learner.Run(options.Schedule ?? LvqStart.DefaultSchedule(rows.Count, options.Variant), context);
        return learner.ToModel(learner._snapshots);
    }

    private LvqModel ToModel(IReadOnlyList<LvqModel> snapshots) => new(
        _rows.ClassCount,
        _range.Scales,
        [.. _relevances[0]],
        _range.FromUnit(_prototypes),
        _classes,
        CountWins(),
        _history)
    {
        Snapshots = snapshots,
    };

    // One pass holds each row at least once, and the rows of small classes several times.
    private static int[] PresentationOrder(TrainingSet rows, double balance)
    {
        if (!rows.Weights.AreUnit)
            return rows.Weights.Pass(balance);

        int largest = rows.PresentClasses.Max(label => rows.RowsOf(label).Length);
        return [.. rows.PresentClasses.Select(rows.RowsOf).SelectMany(members => Enumerable
            .Range(0, (int)Math.Round(members.Length * Math.Pow((double)largest / members.Length, balance)))
            .Select(i => members[i % members.Length]))];
    }

    // A constant feature has no gradient, so it would keep whatever relevance it started with.
    private void IgnoreConstantFeatures(float[] scales)
    {
        int varying = scales.Count(scale => scale > 0);
        for (int feature = 0; feature < scales.Length && varying > 0; feature++)
            _relevances[0, feature] = scales[feature] > 0 ? 1f / varying : 0;
    }

    private void Run(IReadOnlyList<LvqStage> schedule, FitContext context)
    {
        long total = schedule.Sum(stage => (long)stage.Steps), done = 0;
        long chunk = Math.Clamp(total / HistoryPoints, 1, 100_000);
        float startDistance = TypicalDistance(), typicalDistance = startDistance;
        foreach (LvqStage stage in schedule)
        {
            for (long left = stage.Steps, chunks = Math.Max(1, left / chunk); chunks > 0; chunks--)
            {
                int steps = (int)(left / chunks);
                float tau = TauAt((double)(done + steps) / total);
                (int errors, float meanDistance) = Present(steps, Scaled(stage, typicalDistance), tau);

                // Rates that grew with the distances would drive straying prototypes ever further.
                typicalDistance = Math.Min(meanDistance, startDistance);
                (left, done) = (left - steps, done + steps);
                _history.Add(new LvqProgress(done, (double)errors / steps));
                if (_options.KeepSnapshots)
                    _snapshots.Add(ToModel([]));
                context.Report((double)done / total);
            }

            if (_variant.ReseatsIdlePrototypes)
                ReseatIdlePrototypes(context.Token);
        }
    }

    private float TauAt(double fraction) => _options.FinalTau is float last
        ? (float)(_options.Tau * Math.Pow((double)last / _options.Tau, fraction))
        : _options.Tau;

    // A prototype moves by about rate · λ / d of the way to the sample, and a relevance by about the rate itself.
    private LvqStage Scaled(LvqStage stage, float typicalDistance)
    {
        stage = _variant.LearnsRelevances ? stage : stage with { RelevanceRate = 0 };
        if (!_options.ScaleScheduleToData || _variant.Window is not null)
            return stage;
        float typicalRelevance = TensorPrimitives.SumOfSquares(_relevances[0]);
        return stage with
        {
            PrototypeRate = stage.PrototypeRate * typicalDistance / typicalRelevance,
            RivalRate = stage.RivalRate * typicalDistance / typicalRelevance,
            RelevanceRate = stage.RelevanceRate / _rows.FeatureCount,
            ConscienceStrength = stage.ConscienceStrength * typicalDistance,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Errors, float MeanDistance) Present(int steps, LvqStage stage, float tau)
    {
        int errors = 0;
        double distanceSum = 0;
        for (int step = 0; step < steps; step++)
        {
            int row = NextRow(), label = _rows.Labels[row];
            ref readonly RowMatrix<float> sample = ref _features.Read(row);
            Winners winners = _variant.Conscience
                ? _conscience.Find(_search, sample, _firsts[label], _counts[label], _variant.ConscienceDistance, stage)
                : _search.Find(sample, _firsts[label], _noHandicaps.AsSpan(0, _counts[label]));
            errors += winners.IsMisclassified ? 1 : 0;
            distanceSum += winners.NearestDistance + winners.RivalDistance;
            Move(sample, winners, stage, tau);
        }

        return (errors, (float)(distanceSum / (2.0 * steps)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextRow()
    {
        if (_position == 0)
            _random.Shuffle(_order);
        int row = _order[_position];
        _position = _position + 1 == _order.Length ? 0 : _position + 1;
        _features.Expect(_order[_position]);
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(in RowMatrix<float> sample, in Winners winners, LvqStage stage, float tau)
    {
        (float Own, float Rival) factors = _variant.Window is float window
            ? LvqStep.WindowFactors(winners.OwnDistance, winners.RivalDistance, window, sample.Columns)
            : LvqStep.Factors(winners.OwnDistance, winners.RivalDistance, tau);
        float rivalRate = !_variant.ConditionalUpdate || winners.IsMisclassified ? stage.RivalRate : 0;
        if (_variant.ConditionalUpdate && _options.ScaleScheduleToData)
            rivalRate *= AffordableShare(stage.PrototypeRate * factors.Own, rivalRate * factors.Rival);
        if (factors is (0, 0) && stage.RelevanceRate == 0)
            return;

        LvqStep.Apply(
            sample,
            _prototypes.Slice(winners.Own, 1),
            _prototypes.Slice(winners.Rival, 1),
            _relevances,
            factors,
            (stage.PrototypeRate, rivalRate, stage.RelevanceRate),
            _variant.Sparsity);
        _search.Follow(winners.Own);
        if (rivalRate != 0)
            _search.Follow(winners.Rival);
    }

    // Where classes overlap, hard pushes would outweigh the pulls and drive every prototype out of the data.
    // So a push may spend only what recent pulls have earned.
    private float AffordableShare(float pull, float push)
    {
        _pushBudget = BudgetMemory * _pushBudget + pull;
        float share = push > _pushBudget ? _pushBudget / push : 1;
        _pushBudget = Math.Max(0, _pushBudget - share * push);
        return share;
    }

    // Far from its class a prototype lies on the sigmoid's flat tail, where even the conscience cannot move it.
    private void ReseatIdlePrototypes(CancellationToken token)
    {
        const int Rounds = 5;
        foreach (int label in _rows.PresentClasses)
        {
            int[]? members = null;
            for (int round = 0; round < Rounds; round++)
            {
                token.ThrowIfCancellationRequested();
                HashSet<int> idlers = IdlePrototypes(label);
                if (idlers.Count == 0)
                    break;
                members ??= _rows.Weights.Resample(label);
                foreach (int idle in idlers.Order())
                {
                    // Beside a working prototype it shares that one's rows. On the row itself it could take a rival's.
                    int row = members[_random.Next(members.Length)], working = NearestInClass(row);
                    TensorPrimitives.Lerp(_prototypes[working], _features.Read(row)[0], 0.1f, _prototypes[idle]);
                    _search.Follow(idle);
                }
            }
        }
    }

    private HashSet<int> IdlePrototypes(int label)
    {
        HashSet<int> idlers = [.. Enumerable.Range(_firsts[label], _counts[label])];
        foreach (int row in _rows.RowsOf(label))
        {
            idlers.Remove(NearestInClass(row));
            if (idlers.Count == 0)
                break;
        }

        return idlers;
    }

    private float TypicalDistance() =>
        Present(Math.Min(_order.Length, 1000), new LvqStage(1, 0, 0, 0, 0, 0), _options.Tau).MeanDistance;

    /// <summary>For each prototype, the training rows of its class to which it is that class's nearest.</summary>
    private int[] CountWins()
    {
        int[] wins = new int[_classes.Length];
        for (int row = 0; row < _rows.Count; row++)
            wins[NearestInClass(row)]++;
        return wins;
    }

    private int NearestInClass(int row)
    {
        (int first, int count) = (_firsts[_rows.Labels[row]], _counts[_rows.Labels[row]]);
        Span<float> distances = _distances.AsSpan(0, count);
        RowMatrix<float> own = _prototypes.Slice(first, count);
        WeightedDistances.Compute(_features.Read(row), _relevances, own, distances);
        return first + Vectors.IndexOfMin(distances);
    }
}
