using Hsi.ML.Models;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Reporting;

/// <summary>The mean spectrum of each class, by wavelength where that is known and else by band.</summary>
internal sealed record ClassSpectra(
    double[] Positions, string AxisLabel, IReadOnlyList<(LegendEntry Class, double[] Mean)> Means)
{
    public static ClassSpectra Of(MLContext ml, IDataView rows, ClassLegend? legend)
    {
        var sums = new Dictionary<string, (double[] Sum, long Count)>();
        foreach ((string label, float[] spectrum) in ReadLabels(ml, rows).Zip(rows.GetColumn<float[]>("Features")))
        {
            if (!spectrum.All(float.IsFinite))
                continue;
            (double[] sum, long count) = sums.GetValueOrDefault(label, (new double[spectrum.Length], 0));
            for (int band = 0; band < sum.Length; band++)
                sum[band] += spectrum[band];
            sums[label] = (sum, count + 1);
        }

        LegendEntry EntryOf(string label, int index) =>
            int.TryParse(label, out int id) && legend?.FindByLabel(id) is { } entry
                ? entry
                : new LegendEntry(index + 1, label);
        static double[] Mean(double[] sum, long count) => Array.ConvertAll(sum, value => value / count);
        (double[] positions, string axisLabel) = ReadAxis(rows.Schema.GetBands());
        return new ClassSpectra(positions, axisLabel, [.. sums
            .Select((pair, index) => (Class: EntryOf(pair.Key, index), Mean(pair.Value.Sum, pair.Value.Count)))
            .OrderBy(pair => pair.Class.Id)]);
    }

    public static IEnumerable<string> ReadLabels(MLContext ml, IDataView rows) => ml.Transforms.Conversion
        .ConvertType("Label", outputKind: DataKind.String).Fit(rows).Transform(rows).GetColumn<string>("Label");

    private static (double[] Positions, string Label) ReadAxis(Bands bands) => bands.Wavelengths is { } wavelengths
        ? ([.. wavelengths.Select(nanometres => Math.Round(nanometres, 1))], "Wavelength (nm)")
        : ([.. Enumerable.Range(1, bands.Count).Select(band => (double)band)], "Band");
}
