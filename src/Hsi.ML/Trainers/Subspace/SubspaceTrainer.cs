using Hsi.ML.Learning;

namespace Hsi.ML.Trainers;

/// <summary>The base of the subspace classifiers, which chooses their dimension.</summary>
public abstract class SubspaceTrainer : SpectralTrainer<SubspaceModel>
{
    private const int ValidationRows = 1000;

    // A smaller share of the log-loss is within the noise of so few rows, and following it makes the choice erratic.
    private const double LeastGain = 0.04;

    private static readonly int[] Ladder = [1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64];

    private readonly SubspaceOptions _options;

    private protected SubspaceTrainer(object catalog, SubspaceOptions options)
        : base(catalog, options) => _options = options;

    private protected abstract SubspaceModel Learn(TrainingSet rows, ClassSubspace[] start, FitContext context);

    private protected sealed override SubspaceModel Learn(TrainingSet rows, FitContext context) =>
        Learn(rows, _options.Dimension, context);

    // Climbs the ladder of dimensions, from a guess that grows with the training set, while held-out log-loss falls.
    private protected sealed override (SubspaceModel, HeldOutCosts?) LearnAndValidate(
        TrainingSet rows, FitContext context)
    {
        if (_options.Dimension is not null || _options.Fidelity is not null)
            return base.LearnAndValidate(rows, context);

        var folds = context.Part(0.1).Map(
            rows.HoldOut(ValidationRows, context.Seed),
            (fold, part) => (fold.Fitted, fold.HeldOut, Classes: ClassSubspace.Decompose(fold.Fitted, part)));
        int[] ladder = [.. Ladder.Where(dimension => dimension == 1 || dimension < rows.FeatureCount)];
        double meanClassSize = (double)rows.Count / rows.PresentClasses.Count();
        double guess = Math.Min(0.6 * Math.Sqrt(meanClassSize), rows.FeatureCount / 2.0);
        var trials = new Dictionary<int, HeldOutCosts>();
        int best = Array.IndexOf(ladder, ladder.MinBy(dimension => Math.Abs(Math.Log(dimension / guess))));
        for (int previous = -1; best != previous;)
        {
            previous = best;
            int[] neighbours = [.. new[] { best, best - 1, best + 1 }.Where(rung => rung >= 0 && rung < ladder.Length)];
            foreach (int rung in neighbours.Where(rung => !trials.ContainsKey(rung)))
            {
                FitContext share = context.Part(0.15 * Math.Pow(0.75, trials.Count));
                trials[rung] = new HeldOutCosts(share.Map(folds, (fold, part) =>
                    ((ClassifierModel)Learn(fold.Fitted, Cut(fold.Classes, ladder[rung]), part), fold.HeldOut)));
                HeldOutCosts trial = trials[rung];
                context.Log(FormattableString.Invariant(
                    $"Dimension {ladder[rung]}: held-out accuracy {trial.Accuracy:F4}, log-loss {trial.LogLoss:F4}."));
            }

            int lowest = neighbours.MinBy(rung => trials[rung].LogLoss);
            best = trials[lowest].LogLoss < (1 - LeastGain) * trials[best].LogLoss ? lowest : best;
        }

        // The best dimension grows with about the square root of the rows, and the folds had fewer.
        int chosen = (int)Math.Round(ladder[best] * Math.Sqrt((double)rows.Count / folds[0].Fitted.Count));
        return (Learn(rows, chosen, context.Part(0.3)), trials[best]);
    }

    private SubspaceModel Learn(TrainingSet rows, int? dimension, FitContext context) =>
        Learn(rows, Cut(ClassSubspace.Decompose(rows, context.Part(0.1)), dimension), context.Part(0.9));

    // A subspace of full dimension would hold every spectrum.
    private ClassSubspace[] Cut(ClassSubspace[] classes, int? dimension) => Array.ConvertAll(classes, whole =>
    {
        int wanted = dimension ?? whole.DimensionFor(_options.Fidelity!.Value);
        return whole with { Dimension = Math.Max(1, Math.Min(wanted, whole.Dimension - 1)) };
    });
}
