using Hsi.ML.Scenes.Formats;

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

    public int[] SelectBands(IReadOnlyCollection<int> excludedBands) =>
        Raster.SelectBands(Bands.Count, BadBands, excludedBands);
}
