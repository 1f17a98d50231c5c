using System.Numerics.Tensors;

namespace Hsi.ML.Transforms;

/// <summary>The upper convex hull of one spectrum at a time, for one thread.</summary>
internal sealed class Continuum
{
    // The distinct positions in rising order, and which of them each band is at.
    private readonly double[] _places;
    private readonly int[] _placeOfBand;
    private readonly double[] _heights;
    private readonly int[] _corners;

    public Continuum(IReadOnlyList<double> positions)
    {
        _places = [.. positions.Distinct().Order()];
        _placeOfBand = [.. positions.Select(position => Array.BinarySearch(_places, position))];
        _heights = new double[_places.Length];
        _corners = new int[_places.Length];
    }

    /// <summary>Divides a finite spectrum by its hull, which gives values from 0 to 1.</summary>
    public void Remove(ReadOnlySpan<float> spectrum, Span<float> result)
    {
        // A hull that crossed zero would give ratios without bound.
        double floor = Math.Min(0, TensorPrimitives.Min(spectrum));
        Array.Clear(_heights);
        for (int band = 0; band < spectrum.Length; band++)
        {
            int place = _placeOfBand[band];
            _heights[place] = Math.Max(_heights[place], spectrum[band] - floor);
        }

        RaiseToHull(FindCorners());
        for (int band = 0; band < spectrum.Length; band++)
        {
            double hull = _heights[_placeOfBand[band]];
            result[band] = hull > 0 ? (float)((spectrum[band] - floor) / hull) : 1;
        }
    }

    // Andrew's monotone chain.
    private int FindCorners()
    {
        int count = 0;
        for (int place = 0; place < _places.Length; place++)
        {
            while (count >= 2 && !IsAboveChord(_corners[count - 2], _corners[count - 1], place))
                count--;
            _corners[count++] = place;
        }

        return count;
    }

    private bool IsAboveChord(int left, int middle, int right) =>
        (_heights[middle] - _heights[left]) * (_places[right] - _places[left])
        > (_heights[right] - _heights[left]) * (_places[middle] - _places[left]);

    private void RaiseToHull(int cornerCount)
    {
        for (int corner = 1; corner < cornerCount; corner++)
        {
            int left = _corners[corner - 1], right = _corners[corner];
            double slope = (_heights[right] - _heights[left]) / (_places[right] - _places[left]);
            for (int place = left + 1; place < right; place++)
                _heights[place] = _heights[left] + (slope * (_places[place] - _places[left]));
        }
    }
}
