using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

/// <summary>Fritzke's growing neural gas (1995), which inserts units where the accumulated error is largest.</summary>
internal sealed class GrowingGas
{
    private const float WinnerRate = 0.05f, NeighbourRate = 0.002f;
    private const int MaximumAge = 50;

    private readonly RowMatrix<float> _units, _ones;
    private readonly float[] _errors, _distances;

    // For each unit, the age of its edge to each neighbour.
    private readonly List<Dictionary<int, int>> _ages = [[], []];

    private GrowingGas(RowMatrix<float> start, int capacity)
    {
        (_units, _ones) = (new(capacity, start.Columns), new(1, start.Columns));
        (_errors, _distances) = (new float[capacity], new float[capacity]);
        start.Storage.CopyTo(_units.Storage);
        _ones[0].Fill(1);
    }

    /// <summary>Grows during the first two thirds of the steps, and settles during the rest.</summary>
    public static RowMatrix<float> Learn(
        RowMatrix<float> rows, int unitCount, long steps, Random random, FitContext context)
    {
        var gas = new GrowingGas(KMeans.Seed(rows, 2, random), unitCount);
        long step = 0, interval = Math.Max(1, 2 * steps / 3 / unitCount);
        foreach (int row in Presentation.Runs(rows.Rows, steps, random, context).SelectMany(run => run))
        {
            gas.Adapt(rows.Slice(row, 1));
            if (++step % interval == 0 && 3 * step <= 2 * steps + 3 * unitCount)
                gas.Insert();
        }

        return gas._units.Take(gas._ages.Count);
    }

    private void Adapt(RowMatrix<float> sample)
    {
        Span<float> distances = _distances.AsSpan(0, _ages.Count);
        WeightedDistances.Compute(sample, _ones, _units.Take(_ages.Count), distances);
        (int winner, int second) = Vectors.IndicesOfTwoLeast(distances);
        _errors[winner] += distances[winner];
        TensorPrimitives.Lerp(_units[winner], sample[0], WinnerRate, _units[winner]);
        foreach ((int neighbour, int age) in _ages[winner].ToArray())
        {
            TensorPrimitives.Lerp(_units[neighbour], sample[0], NeighbourRate, _units[neighbour]);
            Link(winner, neighbour, age + 1);
        }

        Link(winner, second, age: 0);
    }

    private void Insert()
    {
        int[] linked = [.. Enumerable.Range(0, _ages.Count).Where(unit => _ages[unit].Count > 0)];

        // A unit that has lost all its edges lies off the data, and its place is used again.
        int added = _ages.FindIndex(edges => edges.Count == 0) is >= 0 and int idle ? idle : _ages.Count;
        if (added == _units.Rows)
            return;
        if (added == _ages.Count)
            _ages.Add([]);

        int worst = linked.MaxBy(unit => _errors[unit]);
        int partner = _ages[worst].Keys.Order().MaxBy(unit => _errors[unit]);
        TensorPrimitives.Lerp(_units[worst], _units[partner], 0.5f, _units[added]);
        Link(worst, partner, MaximumAge + 1);
        Link(worst, added, age: 0);
        Link(partner, added, age: 0);
        _errors[partner] /= 2;
        _errors[added] = _errors[worst] /= 2;
        TensorPrimitives.Multiply(_errors, 0.9f, _errors);
    }

    private void Link(int first, int second, int age)
    {
        _ages[first][second] = _ages[second][first] = age;
        if (age > MaximumAge)
        {
            _ages[first].Remove(second);
            _ages[second].Remove(first);
        }
    }
}
