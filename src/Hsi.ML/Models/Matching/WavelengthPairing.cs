namespace Hsi.ML.Models;

/// <summary>Finds each of a model's bands in other data by its wavelength.</summary>
internal sealed class WavelengthPairing
{
    private const double ShareOfWidth = 0.3;

    // Far-apart bands are seldom as wide as their spacing.
    private const double WidestShareOfWavelength = 0.04;

    // Slot names give wavelengths to a tenth of a nanometre.
    private const double Rounding = 0.06;

    // A band that is this many times as wide as another sees another spectrum, even at the same centre.
    private const double LargestWidthRatio = 2;

    private readonly Bands _wanted;
    private readonly Bands _given;
    private readonly IReadOnlyList<double> _wantedWidths;
    private readonly IReadOnlyList<double> _givenWidths;

    private WavelengthPairing(Bands wanted, Bands given)
    {
        _wanted = wanted;
        _given = given;
        _wantedWidths = WidthsOf(wanted);
        _givenWidths = WidthsOf(given);
    }

    /// <summary>The position of each wanted band among the given, or −1; null if a side has no wavelengths.</summary>
    public static int[]? Find(Bands wanted, Bands given)
    {
        if (wanted.Wavelengths is null || given.Wavelengths is null)
            return null;

        // Where two detectors overlap, a slight drift could swap their bands if only nearness counted.
        var pairing = new WavelengthPairing(wanted, given);
        int[] nearest = pairing.PairNearest();
        int[] inPlace = pairing.PairInPlace();
        bool keepsPlaces = !inPlace.Contains(-1)
            && (nearest.Contains(-1) || pairing.Drift(inPlace) <= 2 * pairing.Drift(nearest));
        return keepsPlaces ? inPlace : nearest;
    }

    private static IReadOnlyList<double> WidthsOf(Bands bands) => bands.Widths
        ?? [.. BandWidths.Of(bands)
            .Zip(bands.Wavelengths!, (width, at) => Math.Min(width, WidestShareOfWavelength * at))];

    private double Distance(int band, int other) => Math.Abs(_wanted.Wavelengths![band] - _given.Wavelengths![other]);

    private double Drift(int[] pairs) => pairs.Index().Sum(pair => Distance(pair.Index, pair.Item));

    private bool AreAlike(int band, int other)
    {
        double narrower = Math.Min(_wantedWidths[band], _givenWidths[other]);
        double wider = Math.Max(_wantedWidths[band], _givenWidths[other]);
        bool declaresWidths = _wanted.Widths is not null && _given.Widths is not null;
        return Distance(band, other) <= Math.Max(Rounding, ShareOfWidth * narrower)
            && !(declaresWidths && wider > LargestWidthRatio * narrower);
    }

    private int[] PairInPlace()
    {
        Dictionary<int, int> positions = _given.Indices.Index().DistinctBy(band => band.Item)
            .ToDictionary(band => band.Item, band => band.Index);
        int Partner(int band) => _wanted.Count == _given.Count
            ? band
            : positions.GetValueOrDefault(_wanted.Indices[band], -1);
        return [.. Enumerable.Range(0, _wanted.Count)
            .Select(band => Partner(band) >= 0 && AreAlike(band, Partner(band)) ? Partner(band) : -1)];
    }

    private int[] PairNearest()
    {
        const int Candidates = 4;
        int[] order = [.. Enumerable.Range(0, _given.Count).OrderBy(other => _given.Wavelengths![other])];
        double[] sorted = [.. order.Select(other => _given.Wavelengths![other])];
        var candidates = new List<(double Distance, int Band, int Other)>();
        for (int band = 0; band < _wanted.Count; band++)
        {
            int found = Array.BinarySearch(sorted, _wanted.Wavelengths![band]);
            int rank = found >= 0 ? found : ~found;
            foreach (int other in order[Math.Max(0, rank - Candidates)..Math.Min(order.Length, rank + Candidates)])
            {
                if (AreAlike(band, other))
                    candidates.Add((Distance(band, other), band, other));
            }
        }

        int[] pairs = [.. Enumerable.Repeat(-1, _wanted.Count)];
        var taken = new HashSet<int>();
        foreach ((_, int band, int other) in candidates.Order())
        {
            if (pairs[band] < 0 && taken.Add(other))
                pairs[band] = other;
        }

        return pairs;
    }
}
