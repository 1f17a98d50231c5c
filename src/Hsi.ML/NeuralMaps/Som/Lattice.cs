namespace Hsi.ML.NeuralMaps;

/// <summary>A box of units of any dimension, numbered with the last axis running fastest.</summary>
internal sealed class Lattice
{
    public const int MaximumDimension = 16;

    /// <summary>What <see cref="IsValid"/> asks for, in words.</summary>
    public const string ValidShape = "1 to 16 sides that make 2 to 65,536 units";

    public Lattice(IEnumerable<int> sides)
    {
        Sides = [.. sides];
        Strides = [.. Sides.Select((_, axis) => Sides.Skip(axis + 1).Aggregate(1, (product, side) => product * side))];
    }

    public int[] Sides { get; }

    /// <summary>How a unit's number changes with a step along each axis.</summary>
    public int[] Strides { get; }

    public int Dimension => Sides.Length;

    public int Count => Sides[0] * Strides[0];

    public IEnumerable<(int First, int Second)> NeighbourPairs =>
        from unit in Enumerable.Range(0, Count)
        from axis in Enumerable.Range(0, Dimension)
        where Coordinate(unit, axis) + 1 < Sides[axis]
        select (unit, unit + Strides[axis]);

    public static bool IsValid(IReadOnlyList<int> sides) =>
        sides.Count is >= 1 and <= MaximumDimension && sides.All(side => side >= 1) &&
        sides.Aggregate(1.0, (product, side) => product * side) is >= 2 and <= NeuralMapOptions.MaximumUnitCount;

    public int Coordinate(int unit, int axis) => unit / Strides[axis] % Sides[axis];

    public double Distance(int first, int second) =>
        Math.Sqrt(Offsets(first, second).Sum(offset => (double)offset * offset));

    /// <summary>Whether two units touch, at a side or a corner.</summary>
    public bool Touch(int first, int second) => Offsets(first, second).All(offset => Math.Abs(offset) <= 1);

    private IEnumerable<int> Offsets(int first, int second) =>
        Enumerable.Range(0, Dimension).Select(axis => Coordinate(first, axis) - Coordinate(second, axis));
}
