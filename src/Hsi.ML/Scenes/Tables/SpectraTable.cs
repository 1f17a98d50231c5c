namespace Hsi.ML.Scenes.Tables;

/// <summary>What every reader gives: spectra one after another, and what the file says about them.</summary>
internal sealed record SpectraTable(float[] Values, IReadOnlyList<BandName> Bands)
{
    public int Rows => Values.Length / Bands.Count;

    public IReadOnlyList<int> BadBands { get; init; } = [];

    /// <summary>The class of each row; empty where it is missing.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    public IReadOnlyList<string>? Names { get; init; }

    public IReadOnlyList<(int Line, int Sample)>? Positions { get; init; }

    public int[] SelectBands(IReadOnlyCollection<int> excludedBands)
    {
        foreach (int band in excludedBands.Where(band => band < 0 || band >= Bands.Count))
        {
            throw new ArgumentException(
                $"Band {band} cannot be excluded: the file has bands 0 to {Bands.Count - 1}.", nameof(excludedBands));
        }

        int[] used = [.. Enumerable.Range(0, Bands.Count).Except(BadBands).Except(excludedBands)];
        return used.Length > 0
            ? used
            : throw new ArgumentException($"All {Bands.Count} bands are bad or excluded.", nameof(excludedBands));
    }
}
