using MathNet.Numerics.Distributions;

namespace Hsi.ML.Models;

/// <summary>Finds the weights with which one sensor's bands stand in for another's.</summary>
/// <remarks>
/// The source spectrum is taken as straight lines between its bands. Each of those is already an average over its own
/// width, so a target band adds only the Gaussian blur that is still lacking. Equal bands are thus kept as they are.
/// </remarks>
internal sealed class GaussianResponses
{
    private const double WidthsPerDeviation = 2.354820045030949;
    private const double Reach = 4;
    private const double LeastCoverage = 0.49;
    private const double LeastWeight = 1e-4;

    // The source's stretches of spectrum, ascending. None spans a gap.
    private readonly List<Stretch> _stretches = [];
    private readonly int[][] _bandsAt;

    public GaussianResponses(Bands source)
    {
        IReadOnlyList<double> widths = BandWidths.Of(source);
        var points = Enumerable.Range(0, source.Count)
            .GroupBy(band => source.Wavelengths![band])
            .OrderBy(point => point.Key)
            .Select(point => (Centre: point.Key, Width: point.Max(band => widths[band]), Bands: point.ToArray()))
            .ToArray();
        _bandsAt = [.. points.Select(point => point.Bands)];

        // Neighbours are joined unless a whole band of their own kind, and more, would fit between them.
        bool JoinsNext(int i) => i >= 0 && i + 1 < points.Length
            && points[i + 1].Centre - points[i].Centre <= 1.25 * (points[i].Width + points[i + 1].Width);

        for (int i = 0; i < points.Length; i++)
        {
            (double centre, double width, _) = points[i];
            if (!JoinsNext(i - 1))
                _stretches.Add(new Stretch(centre - width / 2, centre, i, i, width));
            _stretches.Add(JoinsNext(i)
                ? new Stretch(centre, points[i + 1].Centre, i, i + 1, (width + points[i + 1].Width) / 2)
                : new Stretch(centre, centre + width / 2, i, i, width));
        }
    }

    /// <summary>The sum for each target band; null for one that the source does not cover.</summary>
    public BandMap.Sum?[] Weigh(Bands target) => [.. target.Wavelengths!.Zip(BandWidths.Of(target), Weigh)];

    private BandMap.Sum? Weigh(double centre, double width)
    {
        double deviation = width / WidthsPerDeviation;
        List<Stretch> near = _stretches.FindAll(
            stretch => stretch.End >= centre - Reach * deviation && stretch.Start <= centre + Reach * deviation);
        Stretch? middle = near.Find(stretch => stretch.Start <= centre && centre <= stretch.End && stretch.IsLong);
        if (middle is null || near.Sum(stretch => stretch.Mass(centre, deviation)) < LeastCoverage)
            return null;

        double lacking = Math.Sqrt(Math.Max(0, width * width - middle.Width * middle.Width)) / WidthsPerDeviation;
        double blur = Math.Max(lacking, 1e-6 * deviation);
        var weights = new SortedDictionary<int, double>();
        void Add(int point, double weight)
        {
            foreach (int band in _bandsAt[point])
                weights[band] = weights.GetValueOrDefault(band) + weight / _bandsAt[point].Length;
        }

        foreach (Stretch stretch in near.Where(stretch => stretch.IsLong))
        {
            double mass = stretch.Mass(centre, blur);
            double upper = stretch.UpperShare(centre, blur);
            Add(stretch.Lower, mass - upper);
            Add(stretch.Upper, upper);
        }

        double largest = weights.Values.Max();
        var kept = weights.Where(pair => pair.Value >= LeastWeight * largest).ToArray();
        double total = kept.Sum(pair => pair.Value);
        return new BandMap.Sum([.. kept.Select(pair => pair.Key)], [.. kept.Select(pair => pair.Value / total)], 0);
    }

    /// <summary>Wavelengths over which the spectrum runs straight from one point's value to another's.</summary>
    private sealed record Stretch(double Start, double End, int Lower, int Upper, double Width)
    {
        public bool IsLong => End > Start;

        public double Mass(double centre, double deviation) =>
            Normal.CDF(centre, deviation, End) - Normal.CDF(centre, deviation, Start);

        // The integral of the Gaussian times (x − Start) / (End − Start).
        public double UpperShare(double centre, double deviation)
        {
            double drop = Normal.PDF(centre, deviation, Start) - Normal.PDF(centre, deviation, End);
            return ((centre - Start) * Mass(centre, deviation) + deviation * deviation * drop) / (End - Start);
        }
    }
}
