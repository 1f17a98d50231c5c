using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>
/// Simulated spectra: a smooth continuum that varies from pixel to pixel but not by class, noise, and for each class
/// one narrow absorption, far from the places where bands may be deleted.
/// </summary>
/// <param name="Name">The row's name in a table.</param>
/// <param name="DeletedBands">How many bands of the continuum are missing at each seam.</param>
/// <param name="StepPerClass">A further jump at each seam, times the class's number.</param>
internal sealed record GappedSpectra(string Name, int DeletedBands, double StepPerClass)
{
    /// <summary>As in the paper's scene.</summary>
    public const int Bands = 194;

    private const int RowsPerClass = 120;
    private const double Depth = 0.03, Width = 2, Noise = 0.02;

    private static readonly int[] Absorptions = [20, 24, 42, 46, 62, 176];

    /// <summary>The first band after each gap, from 0: the paper's lie between bands 98 and 99, 139 and 140.</summary>
    public static IReadOnlyList<int> Seams { get; } = [98, 139];

    /// <summary>One seed gives the same continua and noise whatever the gaps.</summary>
    public IDataView Draw(MLContext ml, int seed)
    {
        var random = new Random(seed);
        Row[] rows = [.. Enumerable.Range(0, RowsPerClass * Absorptions.Length)
            .Select(index => DrawRow(index % Absorptions.Length, random))];
        IDataView view = ml.Data.LoadFromEnumerable(rows);
        return ml.Transforms.Conversion.MapValueToKey("Label").Fit(view).Transform(view);
    }

    private Row DrawRow(int label, Random random)
    {
        double Around(double centre, double reach) => centre + reach * (2 * random.NextDouble() - 1);

        double slope = Around(-0.002, 0.0005), swell = Around(0.15, 0.05), shift = Around(0, 0.3);
        float[] spectrum = new float[Bands];
        for (int band = 0; band < Bands; band++)
        {
            int seamsPassed = Seams.Count(seam => band >= seam);
            int position = band + seamsPassed * DeletedBands;
            double continuum = 1 + slope * position + swell * Math.Sin(position / 17.0 + shift + Math.PI);
            double absorption = Depth * Math.Exp(-0.5 * Math.Pow((band - Absorptions[label]) / Width, 2));
            spectrum[band] = (float)Around(continuum - absorption + seamsPassed * label * StepPerClass, Noise);
        }

        return new Row(label, spectrum);
    }

    private sealed record Row(int Label, [property: VectorType(Bands)] float[] Features);
}
