using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace Hsi.ML.Geo.Vectors;

/// <summary>Groups the rings of a Shapefile's record. Outlines run clockwise, and rings come in any order.</summary>
internal static class RingNesting
{
    /// <summary>Returns each outline with the holes that lie in it and in no smaller one.</summary>
    public static IEnumerable<IReadOnlyList<(double X, double Y)[]>> Group(List<(double X, double Y)[]> rings)
    {
        if (rings.Count == 1)
            return [rings];

        Ring[] all = [.. rings.Where(points => points.Length > 0).Select(points => new Ring(points))];
        Ring[] outlines = [.. all.Where(ring => ring.IsOutline).OrderBy(ring => ring.SignedArea)];
        ILookup<Ring?, Ring> holes = all.Where(ring => !ring.IsOutline)
            .ToLookup(hole => outlines.FirstOrDefault(outline => outline.Holds(hole)));

        // Holes in nothing are outlines that run the wrong way.
        return outlines.Select(outline => holes[outline].Prepend(outline))
            .Append(holes[null])
            .Select(polygon => polygon.Select(ring => ring.Points).ToArray())
            .Where(polygon => polygon.Length > 0);
    }

    private sealed class Ring
    {
        private readonly Coordinate[] _closed;
        private readonly Envelope _box;

        public Ring((double X, double Y)[] points)
        {
            Points = points;
            _closed = [.. points.Append(points[0]).Select(point => new Coordinate(point.X, point.Y))];
            _box = new Envelope(_closed);
            SignedArea = Area.OfRingSigned(_closed);
        }

        public (double X, double Y)[] Points { get; }

        public double SignedArea { get; }

        public bool IsOutline => SignedArea > 0;

        public bool Holds(Ring hole) => _box.Covers(hole._box)
            && hole._closed.Select(point => RayCrossingCounter.LocatePointInRing(point, _closed))
                .FirstOrDefault(place => place != Location.Boundary, Location.Interior) == Location.Interior;
    }
}
