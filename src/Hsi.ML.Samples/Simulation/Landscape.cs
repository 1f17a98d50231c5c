namespace Hsi.ML.Samples.Simulation;

/// <summary>Irregular fields over the unit square, with one small patch of each rare material.</summary>
internal sealed class Landscape
{
    private const int FieldsPerSide = 5;
    private const double PatchRadius = 0.05;

    private readonly SmoothNoise _bendX;
    private readonly SmoothNoise _bendY;
    private readonly Site[] _fields;
    private readonly Site[] _patches;

    public Landscape(Random random)
    {
        _bendX = new SmoothNoise(random, cycles: 2);
        _bendY = new SmoothNoise(random, cycles: 2);

        // Dealing the materials out, rather than drawing them, makes sure that each one occurs.
        int[] crops = [.. Enumerable.Range(0, FieldsPerSide * FieldsPerSide).Select(i => i % Material.Common.Length)];
        random.Shuffle(crops);
        double Within(int cell, int cells) => (cell + 0.15 + 0.7 * random.NextDouble()) / cells;
        _fields =
        [
            .. crops.Select((crop, i) => new Site(
                Within(i % FieldsPerSide, FieldsPerSide), Within(i / FieldsPerSide, FieldsPerSide), crop)),
        ];
        _patches =
        [
            .. Enumerable.Range(0, Material.Rare.Length)
                .Select(i => new Site(Within(i, Material.Rare.Length), Within(0, 1), Material.Common.Length + i)),
        ];
    }

    public static IReadOnlyList<Material> Materials { get; } = [.. Material.Common, .. Material.Rare];

    /// <summary>Returns the index in <see cref="Materials"/> of what covers a point.</summary>
    public int MaterialAt(double x, double y)
    {
        (double bentX, double bentY) = (x + 0.012 * _bendX.At(x, y), y + 0.012 * _bendY.At(x, y));
        double Distance(Site site) => double.Hypot(site.X - bentX, site.Y - bentY);
        return (_patches.FirstOrDefault(patch => Distance(patch) < PatchRadius) ?? _fields.MinBy(Distance)!).Material;
    }

    private sealed record Site(double X, double Y, int Material);
}
