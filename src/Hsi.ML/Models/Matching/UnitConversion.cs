using Hsi.ML.Numerics;

namespace Hsi.ML.Models;

/// <summary>Brings data's stored values into the units in which a model's training data was stored.</summary>
internal static class UnitConversion
{
    // The factor by which nearly every product stores reflectance as whole numbers.
    private const double CommonFactor = 10_000;

    // Readings whose mean misfits are nearer than this cannot be told apart.
    private const double Margin = 0.01;

    /// <param name="expected">The model's side.</param>
    /// <param name="offer">The data's side.</param>
    /// <param name="asStored">The map from the data's bands to the model's, with no change of units.</param>
    public static BandMatch Choose(ExpectedBands expected, BandOffer offer, BandMap asStored)
    {
        bool modelDeclares = expected.Bands.DeclaresUnits;
        bool dataDeclares = offer.Stored.Subset(asStored.Sources).DeclaresUnits;
        BandMap declared = asStored.FromStored(offer.Stored).ToStored(expected.Bands);
        if (declared.IsNear(asStored))
            return new BandMatch(asStored, []);
        if (modelDeclares && dataDeclares)
            return new BandMatch(declared, [new Notice($"Converting the values into the units of the training data.")]);

        string doubt = dataDeclares
            ? "The data declares a scale or offset, but the training data did not."
            : "The training data declared a scale or offset, but this data does not.";
        if (expected.Range is not { } range || offer.Sample is null)
        {
            return new BandMatch(asStored, [Notice.Warning(
                $"{doubt} The values are used as stored, so the classes are wrong if their units differ.")]);
        }

        (BandMap Map, string Action)[] readings = dataDeclares
            ?
            [
                (asStored, "Using the values as stored"),
                (declared, "Applying the data's scale and offset"),
                (declared.Times(CommonFactor), "Applying the data's scale and offset, times 10,000"),
            ]
            :
            [
                (asStored, "Using the values as stored"),
                (declared, "Taking the values as already scaled"),
                (asStored.Times(1 / CommonFactor).ToStored(expected.Bands), "Taking the values as scaled by 10,000"),
            ];
        return ChooseByFit(readings, range, offer.Sample(asStored.Sources), doubt);
    }

    private static BandMatch ChooseByFit(
        (BandMap Map, string Action)[] readings, ValueRange range, IReadOnlyList<float[]> sample, string doubt)
    {
        float[][] spectra = [.. sample.Where(spectrum => Vectors.AllFinite(spectrum))];
        double[] misfits = [.. readings.Select(reading => MeanMisfit(reading.Map.Compact(), range, spectra))];
        int[] fitting = [.. Enumerable.Range(0, readings.Length).Where(i => !(misfits[i] > misfits.Min() + Margin))];
        (BandMap map, string action) = readings[fitting[0]];
        bool isClear = fitting.All(other => readings[other].Map.IsNear(map));
        Notice notice = isClear
            ? new Notice($"{doubt} {action}, which fits the training range best.")
            : Notice.Warning($"{doubt} {action}, but another reading fits as well. Declare the scale of both.");
        return new BandMatch(map, [notice]);
    }

    private static double MeanMisfit(BandMap map, ValueRange range, float[][] spectra)
    {
        float[] converted = new float[map.Sums.Length];
        double total = 0;
        foreach (float[] spectrum in spectra)
        {
            map.Apply(spectrum, converted);
            total += range.Misfit(converted);
        }

        return total / Math.Max(1, spectra.Length);
    }
}
