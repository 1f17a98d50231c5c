using Microsoft.ML.Data;

namespace Hsi.ML.Evaluation;

/// <summary>A labelled row and where it lies in its scene.</summary>
internal readonly record struct PlacedRow(DataViewRowId Id, int Class, int Line, int Sample);

/// <summary>Decides which blocks of a scene are held out, by local search from a random choice.</summary>
internal sealed class BlockAssignment
{
    private const int MostSweeps = 20;
    private const double TotalWeight = 4;

    // Shares that are this near their aim are left to chance, so that other seeds give other splits.
    private const double ClassTolerance = 0.1, TotalTolerance = 0.02;

    private readonly Dictionary<(int Down, int Across), Block> _blocks = [];
    private readonly List<Patch> _patches = [];
    private readonly int[] _total, _tested, _trained;
    private readonly int _side;
    private readonly double _testFraction;

    public BlockAssignment(IReadOnlyList<PlacedRow> rows, int side, int gap, double testFraction)
    {
        (_side, _testFraction) = (side, testFraction);
        _total = new int[rows.Select(row => row.Class + 1).DefaultIfEmpty().Max()];
        foreach (IGrouping<(int, int), PlacedRow> block in rows.GroupBy(row => Locate(row)))
            _blocks.Add(block.Key, new Block([.. block.CountBy(row => row.Class)]));

        foreach (var (key, count) in rows.CountBy(row => (row.Class, From: Locate(row, -gap), To: Locate(row, gap))))
        {
            var patch = new Patch(key.Class, count, [.. FindBlocks(key.From, key.To)]);
            Array.ForEach(patch.Near, block => block.Near.Add(patch));
            _patches.Add(patch);
            _total[key.Class] += count;
        }

        (_tested, _trained) = (new int[_total.Length], [.. _total]);
    }

    public int Count => _blocks.Count;

    public bool IsTest(PlacedRow row) => _blocks[Locate(row)].IsTest;

    public void Choose(Random random)
    {
        (Block[] blocks, Patch[] patches) = ([.. _blocks.Values], [.. _patches]);
        random.Shuffle(blocks);
        random.Shuffle(patches);
        double wanted = _testFraction * _total.Sum();
        foreach (Block block in blocks.TakeWhile(_ => _tested.Sum() < wanted))
            Flip(block);

        bool improved = true;
        for (int sweep = 0; improved && sweep < MostSweeps; sweep++)
        {
            improved = false;

            // A class that has no training rows may need several blocks to give way at once.
            foreach (Patch patch in patches.Where(patch => _trained[patch.Class] == 0))
                improved |= TryFlip([.. patch.Near.Where(block => block.IsTest)]);
            foreach (Block block in blocks)
                improved |= TryFlip([block]);
        }
    }

    private (int Down, int Across) Locate(PlacedRow row, int offset = 0) =>
        (Math.Max(0, row.Line + offset) / _side, Math.Max(0, row.Sample + offset) / _side);

    private IEnumerable<Block> FindBlocks((int Down, int Across) first, (int Down, int Across) last) =>
        from down in Enumerable.Range(first.Down, last.Down - first.Down + 1)
        from across in Enumerable.Range(first.Across, last.Across - first.Across + 1)
        where _blocks.ContainsKey((down, across))
        select _blocks[(down, across)];

    private bool TryFlip(Block[] blocks)
    {
        var before = Cost();
        Array.ForEach(blocks, Flip);
        if (Cost().CompareTo(before) < 0)
            return true;

        Array.ForEach(blocks, Flip);
        return false;
    }

    private void Flip(Block block)
    {
        block.IsTest = !block.IsTest;
        int step = block.IsTest ? 1 : -1;
        foreach ((int classIndex, int count) in block.RowsByClass)
            _tested[classIndex] += step * count;
        foreach (Patch patch in block.Near)
        {
            bool trained = patch.TestBlocksNear == 0;
            patch.TestBlocksNear += step;
            if (trained || patch.TestBlocksNear == 0)
                _trained[patch.Class] -= step * patch.Count;
        }
    }

    /// <summary>The faults, gravest first. An untrained class is worse than an untested one.</summary>
    private (bool OneSided, int Incomplete, int Untrained, double Imbalance) Cost()
    {
        static double Excess(double miss, double tolerance) => Math.Pow(Math.Max(0, miss - tolerance), 2);

        // Counting the training rows that survive the gap keeps a class from being left with a handful.
        double Shortfall(int c) => Excess(_testFraction - (double)_tested[c] / _total[c], ClassTolerance)
            + Excess(1 - _testFraction - (double)_trained[c] / _total[c], ClassTolerance);

        IEnumerable<int> classes = Enumerable.Range(0, _total.Length);
        return (
            _tested.Sum() == 0 || _trained.Sum() == 0,
            classes.Count(c => _tested[c] == 0 || _trained[c] == 0),
            classes.Count(c => _trained[c] == 0),
            Excess(Math.Abs((double)_tested.Sum() / _total.Sum() - _testFraction), TotalTolerance) * TotalWeight
                + classes.Average(Shortfall));
    }

    private sealed class Block(KeyValuePair<int, int>[] rowsByClass)
    {
        public KeyValuePair<int, int>[] RowsByClass => rowsByClass;

        public List<Patch> Near { get; } = [];

        public bool IsTest { get; set; }
    }

    /// <summary>Rows of one class that are sure to train while none of the blocks near them is held out.</summary>
    private sealed record Patch(int Class, int Count, Block[] Near)
    {
        public int TestBlocksNear { get; set; }
    }
}
