using Hsi.ML.Numerics;

namespace Hsi.ML.Learning;

/// <summary>Finite feature rows with their classes, numbered from 0. A class may have no rows.</summary>
internal sealed class TrainingSet
{
    private const int FoldCount = 4;

    // The rows of a group are near copies, so it is the number of groups that makes a held-out sample reliable.
    private const int WantedGroups = 100;

    // More would only cost time and memory: these fix an accuracy to a third of a percent.
    private const int MostHeldOutRows = 20_000;

    private readonly int[][] _rowsOfClass;
    private GroupFolds? _groupFolds;

    public TrainingSet(
        FeatureRows features,
        int[] labels,
        IReadOnlyList<string> classNames,
        double[]? counts = null,
        bool isBalanced = false)
    {
        Features = features;
        Labels = labels;
        ClassNames = classNames;
        _rowsOfClass = ListRows(labels, classNames.Count);
        Weights = new RowWeights(labels, _rowsOfClass, counts, isBalanced);
    }

    public FeatureRows Features { get; }

    public int[] Labels { get; }

    public IReadOnlyList<string> ClassNames { get; }

    public RowWeights Weights { get; }

    public int Count => Labels.Length;

    public int FeatureCount => Features.Columns;

    public int ClassCount => _rowsOfClass.Length;

    public bool HasGroups => _groupFolds is not null;

    public IEnumerable<int> PresentClasses => Enumerable.Range(0, ClassCount).Where(label => RowsOf(label).Length > 0);

    /// <summary>Checks that an option names only classes that the label column has.</summary>
    public void CheckClassNames(IEnumerable<string> names, string option)
    {
        if (names.Except(ClassNames).FirstOrDefault() is string unknown)
        {
            throw new InvalidOperationException(
                $"{option} names the class '{unknown}', but the classes are {string.Join(", ", ClassNames)}.");
        }
    }

    public int[] RowsOf(int label) => _rowsOfClass[label];

    public FeatureRows FeaturesOf(int label) => Features.Subset(RowsOf(label));

    /// <summary>A view of some of the rows. If the classes are balanced, they are balanced anew among those.</summary>
    public TrainingSet Subset(int[] rows) => new(
        Features.Subset(rows),
        Array.ConvertAll(rows, row => Labels[row]),
        ClassNames,
        Weights.Counts is null ? null : Array.ConvertAll(rows, Weights.CountOf),
        Weights.IsBalanced);

    public TrainingSet WithBalance(bool isBalanced) => new(Features, Labels, ClassNames, Weights.Counts, isBalanced);

    public TrainingSet WithFeatures(FeatureRows features) =>
        new(features, Labels, ClassNames, Weights.Counts, Weights.IsBalanced);

    /// <summary>
    /// Up to four stratified folds: as many as it takes to hold out <paramref name="wantedRows"/> in all. The only
    /// row of a class is never held out, and when no row can be, the set stands in for its own held-out part.
    /// </summary>
    public (TrainingSet Fitted, TrainingSet HeldOut)[] HoldOut(int wantedRows, int seed)
    {
        if (_groupFolds is { } byGroup)
        {
            double share = Math.Max((double)wantedRows / Count, (double)WantedGroups / byGroup.GroupCount);
            int count = (int)Math.Ceiling(FoldCount * Math.Min(1, share));
            return [.. Enumerable.Range(0, count).Select(fold => byGroup.RowsFor(fold).Divide(byGroup.Folds, fold))];
        }

        var random = new Random(seed);
        int[] folds = new int[Count];
        int next = 0;
        foreach (int[] rows in _rowsOfClass)
        {
            int[] shuffled = [.. rows];
            random.Shuffle(shuffled);
            foreach (int row in shuffled)
                folds[row] = rows.Length == 1 ? -1 : next++ % FoldCount;
        }

        int used = Math.Min(Math.Min(FoldCount, next), (int)Math.Ceiling(FoldCount * (double)wantedRows / Count));
        return used == 0 ? [(this, this)] : [.. Enumerable.Range(0, used).Select(fold => Divide(folds, fold))];
    }

    /// <summary>
    /// The same rows, of which <see cref="HoldOut"/> takes whole groups, but never all of a class. Null if the groups
    /// are too few to fill the folds.
    /// </summary>
    /// <param name="names">The group of each row.</param>
    /// <param name="seed">Fixes the folds.</param>
    /// <param name="prepare">Gives these rows as they would be, had earlier stages not seen some groups.</param>
    public TrainingSet? WithGroups(string[] names, int seed, Func<HashSet<string>, TrainingSet>? prepare)
    {
        Dictionary<string, int> numbers = names.Distinct().Index().ToDictionary(name => name.Item, name => name.Index);
        int[] groups = Array.ConvertAll(names, name => numbers[name]);
        var assignment = new GroupAssignment(groups, Labels, ClassCount);
        Dictionary<int, int> folds = assignment.Folds(FoldCount, new Random(seed));
        if (!Enumerable.Range(0, FoldCount).All(folds.ContainsValue))
            return null;

        // A stage that overflows on other rows has left some out, and then the rows no longer pair up.
        TrainingSet RowsFor(int fold) =>
            prepare?.Invoke([.. numbers.Keys.Where(name => folds[numbers[name]] == fold)]) is { } rows
            && rows.Count == Count ? rows : this;
        int[] foldOfRow = Array.ConvertAll(groups, group => folds[group]);
        var groupFolds = new GroupFolds(foldOfRow, assignment.MovableCount, RowsFor);
        TrainingSet grouped = WithFeatures(Features);
        grouped._groupFolds = groupFolds;
        return grouped;
    }

    /// <summary>The same rows, or if they are more than so many, evenly spaced ones.</summary>
    public TrainingSet AtMost(int count) => Count <= count
        ? this
        : Subset([.. Enumerable.Range(0, count).Select(i => (int)((i + 0.5) / count * Count))]);

    private static int[][] ListRows(int[] labels, int classCount)
    {
        int[] counts = new int[classCount];
        foreach (int label in labels)
            counts[label]++;
        int[][] rows = Array.ConvertAll(counts, count => new int[count]);
        for (int row = labels.Length - 1; row >= 0; row--)
            rows[labels[row]][--counts[labels[row]]] = row;
        return rows;
    }

    private (TrainingSet Fitted, TrainingSet HeldOut) Divide(int[] folds, int fold)
    {
        int[][] parts = ListRows(Array.ConvertAll(folds, own => own == fold ? 1 : 0), classCount: 2);
        return (Subset(parts[0]), Subset(parts[1]).AtMost(MostHeldOutRows));
    }

    private sealed record GroupFolds(int[] Folds, int GroupCount, Func<int, TrainingSet> RowsFor);
}
