namespace Hsi.ML.Models;

/// <summary>The bands that a scene or a table can give a model. Every list holds ascending stored positions.</summary>
/// <param name="Stored">All bands that the data holds, bad and excluded ones too.</param>
/// <param name="Offered">Those that are neither bad nor excluded.</param>
internal sealed record BandOffer(Bands Stored, int[] Offered)
{
    /// <summary>The bands that layout 1 was trained on, before readers knew as many reasons to leave one out.</summary>
    public int[] FirstLayout { get; init; } = Offered;

    /// <summary>Finds which of some bands are missing throughout. It may have to read the data.</summary>
    public Func<IReadOnlyList<int>, int[]> FindEmpty { get; init; } = _ => [];

    /// <summary>Reads the given bands of a sample of the spectra; null where the values are out of reach.</summary>
    public Func<int[], IReadOnlyList<float[]>>? Sample { get; init; }

    public static BandOffer Of(Bands bands) => new(bands, [.. Enumerable.Range(0, bands.Count)]);

    public int[] FindUsable() => [.. Offered.Except(FindEmpty(Offered))];
}
