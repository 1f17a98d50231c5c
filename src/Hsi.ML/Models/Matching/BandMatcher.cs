namespace Hsi.ML.Models;

/// <summary>Finds a model's bands in other data: by wavelength, else by name, else by position.</summary>
internal sealed class BandMatcher(ExpectedBands expected, BandOffer offer)
{
    private static readonly OptionName ResampleOption = new("Resample");

    private readonly Bands _wanted = expected.Bands;

    private bool IsFirstLayout => expected.Origin == BandOrigin.FirstLayout;

    private bool HasWavelengths => _wanted.Wavelengths is not null && offer.Stored.Wavelengths is not null;

    /// <summary>Finds the bands, resampling if that is allowed and needed, and converts their units.</summary>
    public BandMatch Match(bool resample)
    {
        BandMatch match = RefuseEmptyBands(Choose());
        bool isGuess = match.Notices.Any(notice => notice.IsWarning);
        if (resample && (match.Map is null || isGuess))
            match = Resample(otherwise: match);
        if (match.Map is null || IsFirstLayout)
            return match;

        BandMatch converted = UnitConversion.Choose(expected, offer, match.Map);
        return converted with { Notices = [.. match.Notices, .. converted.Notices] };
    }

    private BandMatch Choose()
    {
        int[] candidates = IsFirstLayout ? [.. offer.Offered.Union(offer.FirstLayout).Order()] : offer.Offered;
        int[]? pairs = Pair(offer.Stored.Subset(candidates));
        if (pairs is null)
            return ByPosition(candidates);
        if (!pairs.Contains(-1))
            return Found([.. pairs.Select(position => candidates[position])]);

        int[] missing = [.. Enumerable.Range(0, pairs.Length).Where(band => pairs[band] < 0)];
        if (!IsFirstLayout || offer.FirstLayout.Length != _wanted.Count)
            return RefuseMissing(missing);

        string names = BandText.List(_wanted, missing);
        return BandMatch.Selecting(offer.FirstLayout, Notice.Warning(
            $"The data lacks the model's {names}. Its bands are taken in order, so the classes may be wrong."));
    }

    private int[]? Pair(Bands given) => WavelengthPairing.Find(_wanted, given) ?? NamePairing.Find(_wanted, given);

    private BandMatch ByPosition(int[] candidates)
    {
        ILookup<int, int> byPlace = candidates.ToLookup(band => offer.Stored.Indices[band]);
        int[] inPlace = [.. _wanted.Indices.Select(place => byPlace[place].FirstOrDefault(-1))];
        int[] absent = [.. Enumerable.Range(0, _wanted.Count).Where(band => inPlace[band] < 0)];
        if (IsFirstLayout)
        {
            if (offer.FirstLayout.Length == _wanted.Count)
                return BandMatch.Selecting(offer.FirstLayout);

            // Mere band numbers match the first bands of any larger sensor, so a surplus at the end needs evidence.
            int trailing = candidates.Count(band => band > inPlace[^1]);
            bool isNumbered = _wanted is { Names: null, Wavelengths: null };
            if (isNumbered && absent.Length == 0 && trailing <= expected.ExcludedCount)
                return Found(inPlace);
        }
        else if (expected.Origin == BandOrigin.Measured && _wanted.StoredCount == offer.Stored.StoredCount)
        {
            return absent.Length == 0 ? Found(inPlace) : RefuseMissing(absent);
        }

        int[] usable = offer.Offered.Length == _wanted.Count ? offer.Offered : offer.FindUsable();
        if (usable.Length == _wanted.Count)
            return BandMatch.Selecting(usable);

        const string Remedy = "With no wavelengths or names in common, it needs the same sensor's bands in order.";
        return BandMatch.Refused(
            $"The model was trained on {_wanted.Count} bands, but the data gives {usable.Length}. {Remedy}");
    }

    private BandMatch Found(int[] bands)
    {
        var notices = new List<Notice>();
        int spare = offer.Offered.Except(bands).Count();
        if (spare > 0)
            notices.Add(new Notice($"Leaving out {spare} of the bands, as in training."));
        string key = HasWavelengths ? "wavelength" : "name";
        if (!bands.SequenceEqual(bands.Order()))
            notices.Add(new Notice($"Putting the bands in the model's order, by {key}."));
        return BandMatch.Selecting(bands, [.. notices]);
    }

    private BandMatch RefuseMissing(int[] missing)
    {
        int[]? amongAll = Pair(offer.Stored);
        bool areWithheld = amongAll is null || missing.All(band => amongAll[band] >= 0);
        string names = BandText.List(_wanted, missing, preferNames: !HasWavelengths);
        string count = $"{missing.Length} of the model's {_wanted.Count} bands";
        Notice remedy = HasWavelengths
            ? new($"Set {ResampleOption} to compute them from the data's {offer.Stored.Subset(offer.Offered)}.")
            : new($"Give data that has them, or train without them.");
        return areWithheld
            ? BandMatch.Refused($"In the data, {count} are marked bad or excluded: {names}. {remedy}")
            : BandMatch.Refused($"The data lacks {count}: {names}. {remedy}");
    }

    private BandMatch RefuseEmptyBands(BandMatch match)
    {
        if (match.Map is not { } map)
            return match;

        int[] empty = offer.FindEmpty(map.Sources);
        int[] missing =
            [.. Enumerable.Range(0, _wanted.Count).Where(band => empty.Contains(map.Sums[band].Sources[0]))];
        if (missing.Length == 0)
            return match;

        // Layout 1 took a no-data value of 0 in some bands for a measurement, and may have been trained on it.
        var cause = new Notice($"The data has no values for the model's {BandText.List(_wanted, missing)}.");
        return IsFirstLayout
            ? match with { Notices = [.. match.Notices, Notice.Warning($"{cause}")] }
            : BandMatch.Refused($"{cause} Train without {(missing.Length == 1 ? "that band" : "those bands")}.");
    }

    private BandMatch Resample(BandMatch otherwise)
    {
        if (!HasWavelengths)
        {
            string side = _wanted.Wavelengths is null ? "model" : "data";
            return otherwise.Map is null
                ? BandMatch.Refused(
                    $"{otherwise.Notices[0]} {ResampleOption} cannot help: the {side} has no wavelengths.")
                : otherwise;
        }

        int[] usable = offer.FindUsable();
        Bands source = offer.Stored.Subset(usable);
        BandMap.Sum?[] sums = new GaussianResponses(source).Weigh(_wanted);
        int[] uncovered = [.. Enumerable.Range(0, sums.Length).Where(band => sums[band] is null)];
        if (uncovered.Length > 0)
        {
            string names = BandText.List(_wanted, uncovered);
            return BandMatch.Refused(
                $"The data's {source} do not cover the model's {names}. Train without those bands.");
        }

        BandMap map = new BandMap(sums.OfType<BandMap.Sum>()).Renumber(band => usable[band]);
        return new BandMatch(map, [new Notice($"Resampling the data's {source} to the model's {_wanted}.")]);
    }
}
