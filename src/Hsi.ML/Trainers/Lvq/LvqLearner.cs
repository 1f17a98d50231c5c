using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Online learning for the LVQ family (Mendenhall and Merényi, 2008, sections II and III).</summary>
internal sealed class LvqLearner
{
    private const int HistoryPoints = 80;
    private const float BudgetMemory = 0.99f;

    private readonly TrainingSet _rows;
    private readonly RowMatrix<float> _features;
    private readonly FeatureRange _range;
    private readonly LvqOptions _options;
    private readonly LvqVariant _variant;
    private readonly Random _random;
    private readonly int[] _counts, _firsts, _classes, _order;
    private readonly RowMatrix<float> _prototypes, _relevances, _equalWeights;
    private readonly float[] _distances, _unweighted, _frequencies;
    private readonly List<LvqProgress> _history = [];
    private readonly List<LvqModel> _snapshots = [];
    private int _position;
    private float _pushBudget;

    private LvqLearner(TrainingSet rows, FeatureRange range, int[] counts, LvqOptions options, FitContext context)
    {
        _rows = rows;
        _features = rows.Features.ToMatrix();
        _range = range;
        _counts = counts;
        _options = options;
        _variant = options.Variant;
        _random = new Random(context.Seed);
        _classes = [.. counts.SelectMany((count, label) => Enumerable.Repeat(label, count))];
        _firsts = [.. counts.Select((_, label) => Array.IndexOf(_classes, label))];
        _prototypes = LvqStart.Prototypes(rows, counts, options.Start, _random, context.Token);
        _relevances = new RowMatrix<float>(1, rows.FeatureCount);
        _relevances[0].Fill(1f / rows.FeatureCount);
        _distances = new float[_classes.Length];
        _unweighted = new float[counts.Max()];

        // A scaled conscience is relative to distances whose weights sum to one.
        _equalWeights = new RowMatrix<float>(1, rows.FeatureCount);
        _equalWeights[0].Fill(options.ScaleScheduleToData ? 1f / rows.FeatureCount : 1);
        _frequencies = [.. _classes.Select(label => 1f / counts[label])];
        _order = PresentationOrder(rows, options.ClassBalance);
    }

    public static LvqModel Learn(TrainingSet rows, LvqOptions options, FitContext context)
    {
        var range = FeatureRange.Of(rows.Features);
        TrainingSet scaled = rows.WithFeatures(range.ToUnit(rows.Features));
        int[] counts = LvqStart.Counts(scaled, options, context.Part(0));
        var learner = new LvqLearner(scaled, range, counts, options, context);
        if (options.Variant.LearnsRelevances)
            learner.IgnoreConstantFeatures(range.Scales);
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
                ReseatIdlePrototypes();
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

    private (int Errors, float MeanDistance) Present(int steps, LvqStage stage, float tau)
    {
        int errors = 0;
        double distanceSum = 0;
        for (int step = 0; step < steps; step++)
        {
            if (_position == 0)
                _random.Shuffle(_order);
            int row = _order[_position], label = _rows.Labels[row];
            _position = _position + 1 == _order.Length ? 0 : _position + 1;
            RowMatrix<float> sample = _features.Slice(row, 1);
            WeightedDistances.Compute(sample, _relevances, _prototypes, _distances, backwards: step % 2 == 1);

            Span<float> inClass = _distances.AsSpan(_firsts[label], _counts[label]);
            int nearest = Vectors.IndexOfMin(inClass);
            int own = _variant.Conscience ? WinnerWithConscience(sample, label, stage) : nearest;
            (float nearestDistance, float ownDistance) = (inClass[nearest], inClass[own]);
            inClass.Fill(float.PositiveInfinity);
            int rival = Vectors.IndexOfMin(_distances);
            float rivalDistance = _distances[rival];

            bool misclassified = nearestDistance >= rivalDistance;
            errors += misclassified ? 1 : 0;
            distanceSum += nearestDistance + rivalDistance;
            bool movesRival = !_variant.ConditionalUpdate || misclassified;
            (float Own, float Rival) factors = _variant.Window is float window
                ? LvqStep.WindowFactors(ownDistance, rivalDistance, window, _rows.FeatureCount)
                : LvqStep.Factors(ownDistance, rivalDistance, tau);
            float rivalRate = movesRival ? stage.RivalRate : 0;
            if (_variant.ConditionalUpdate && _options.ScaleScheduleToData)
                rivalRate *= AffordableShare(stage.PrototypeRate * factors.Own, rivalRate * factors.Rival);
            LvqStep.Apply(
                sample,
                _prototypes.Slice(_firsts[label] + own, 1),
                _prototypes.Slice(rival, 1),
                _relevances,
                factors,
                (stage.PrototypeRate, rivalRate, stage.RelevanceRate),
                _variant.Sparsity);
        }

        return (errors, (float)(distanceSum / (2.0 * steps)));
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

    // DeSieno's conscience within the class: the bias γ(1/P − F) picks the winner but plays no part in the update.
    private int WinnerWithConscience(RowMatrix<float> sample, int label, LvqStage stage)
    {
        (int first, int count) = (_firsts[label], _counts[label]);
        Span<float> distances = _distances.AsSpan(first, count);
        if (_variant.ConscienceDistance == ConscienceDistance.Unweighted)
        {
            distances = _unweighted.AsSpan(0, count);
            WeightedDistances.Compute(sample, _equalWeights, _prototypes.Slice(first, count), distances);
        }

        Span<float> frequencies = _frequencies.AsSpan(first, count);
        (int winner, float lowest) = (0, float.PositiveInfinity);
        for (int i = 0; i < distances.Length; i++)
        {
            float biased = distances[i] + stage.ConscienceStrength * frequencies[i];
            (winner, lowest) = biased < lowest ? (i, biased) : (winner, lowest);

            // The floor keeps an idle prototype's frequency out of the slow subnormal range.
            frequencies[i] = float.MaxNative(frequencies[i] * (1 - stage.ConscienceRate), 1e-20f);
        }

        frequencies[winner] += stage.ConscienceRate;
        return winner;
    }

    // Far from its class a prototype lies on the sigmoid's flat tail, where even the conscience cannot move it.
    private void ReseatIdlePrototypes()
    {
        int[] wins = CountWins();
        for (int round = 0; round < 5 && wins.Contains(0); round++, wins = CountWins())
        {
            foreach (int idle in Enumerable.Range(0, wins.Length).Where(prototype => wins[prototype] == 0))
            {
                int[] members = _rows.Weights.Resample(_classes[idle]);
                int row = members[_random.Next(members.Length)];

                // Beside a working prototype it shares that one's rows. On the row itself it could take a rival's.
                TensorPrimitives.Lerp(_prototypes[NearestInClass(row)], _rows.Features[row], 0.1f, _prototypes[idle]);
            }
        }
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
        WeightedDistances.Compute(_features.Slice(row, 1), _relevances, own, distances);
        return first + Vectors.IndexOfMin(distances);
    }
}
