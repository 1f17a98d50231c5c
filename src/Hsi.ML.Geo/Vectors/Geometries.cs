using NetTopologySuite.Geometries;

namespace Hsi.ML.Geo.Vectors;

/// <summary>Takes the polygons and points out of NetTopologySuite's geometries.</summary>
internal static class Geometries
{
    public static void AddTo(Feature feature, Geometry? geometry)
    {
        switch (geometry)
        {
            case null or { IsEmpty: true }:
                break;
            case Point point:
                feature.Points.Add((point.X, point.Y));
                break;
            case Polygon polygon:
                feature.Polygons.Add([.. polygon.Holes.Prepend(polygon.Shell).Select(Vertices)]);
                break;
            case GeometryCollection parts:
                foreach (Geometry part in parts.Geometries)
                    AddTo(feature, part);
                break;
            default:
                feature.HasLines = true;
                break;
        }
    }

    private static (double X, double Y)[] Vertices(LinearRing ring) =>
        Array.ConvertAll(ring.Coordinates, point => (point.X, point.Y));
}
