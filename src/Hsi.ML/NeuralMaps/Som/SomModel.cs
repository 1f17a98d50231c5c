using Hsi.ML.Models;

namespace Hsi.ML.NeuralMaps;

/// <summary>A self-organising map: units on a lattice, numbered with its last axis running fastest.</summary>
[SavedAs("Som", 1)]
public sealed class SomModel : NeuralMapModel
{
    private readonly Lattice _lattice;

    internal SomModel(MapUnits units, int[] shape)
        : base(units)
    {
        Invariant.Require(Lattice.IsValid(shape));
        _lattice = new Lattice(shape);
        Invariant.Require(_lattice.Count == UnitCount);
    }

    internal SomModel(ModelReader reader)
        : this(MapUnits.Load(reader), reader.ReadInt32s())
    {
    }

    /// <summary>The number of units along each axis of the lattice.</summary>
    public IReadOnlyList<int> Shape => _lattice.Sides.AsReadOnly();

    internal override int PositionSize => _lattice.Dimension;

    internal override IEnumerable<(int First, int Second)> NeighbourPairs => _lattice.NeighbourPairs;

    /// <summary>A unit's coordinates in the lattice, from 0.</summary>
    /// <param name="unit">The unit's number.</param>
    public IReadOnlyList<int> GetPosition(int unit)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(unit);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(unit, UnitCount);
        return [.. _lattice.Sides.Select((_, axis) => _lattice.Coordinate(unit, axis))];
    }

    /// <summary>The U-matrix: each unit's mean distance to its neighbours along the lattice's axes.</summary>
    public IReadOnlyList<double> GetUMatrix() =>
    [
        .. NeighbourPairs
            .SelectMany(pair => new[] { pair, (First: pair.Second, Second: pair.First) })
            .GroupBy(pair => pair.First)
            .OrderBy(pairs => pairs.Key)
            .Select(pairs => pairs.Average(pair => Units.Distance(pair.First, pair.Second))),
    ];

    /// <summary>
    /// The topographic product (equations 3.8 and 3.9): below zero when the lattice has too few dimensions for the
    /// data, above when it has too many, and near zero when they match. Its cost grows with the units squared.
    /// </summary>
    /// <param name="alongGraph">
    /// Measures along the Delaunay graph, so that a curved map is not taken for a folded one.
    /// </param>
    public double GetTopographicProduct(bool alongGraph = false) => TopographicProduct.Of(Units, _lattice, alongGraph);

    internal override bool AreNeighbours(int first, int second) => _lattice.Touch(first, second);

    internal override void WritePosition(int unit, Span<float> position)
    {
        for (int axis = 0; axis < position.Length; axis++)
            position[axis] = _lattice.Coordinate(unit, axis);
    }

    internal override void Save(ModelWriter writer)
    {
        base.Save(writer);
        writer.Write(_lattice.Sides);
    }
}
