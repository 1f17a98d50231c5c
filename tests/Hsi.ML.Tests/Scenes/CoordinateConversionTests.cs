#nullable enable
using Hsi.ML.Scenes;

namespace Hsi.ML.Tests.Scenes;

public sealed class CoordinateConversionTests
{
    private const string EsriWebMercator = """
        PROJCS["Web",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],
        PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator_Auxiliary_Sphere"],
        PARAMETER["False_Easting",0.0],PARAMETER["Central_Meridian",0.0],UNIT["Meter",1.0]]
        """;

    // The expected values are PROJ's.
    [Theory]
    [InlineData(4326, 13.4, 52.5, 32633, 391390.7313, 5817855.2408)]
    [InlineData(4326, 151.2, -33.9, 32756, 333568.9410, 6247473.3368)]
    [InlineData(4326, 179.5, 65, 32601, 335017.6806, 7213023.4859)]
    [InlineData(4326, 35, 80, 32633, 880336.3949, 8947670.6653)]
    [InlineData(4326, -122.3, 47.6, 3857, -13614373.7240, 6040565.2088)]
    [InlineData(32632, 800000, 5830000, 32633, 393127.1960, 5821964.9204)]
    [InlineData(3857, -5190000, -2700000, 32723, 334397.1405, 7393442.1780)]
    [InlineData(32636, 400000, -5000, 32736, 400000.0000, 9995000.0000)]
    [InlineData(4326, 9.5, 48, 25832, 537297.7029, 5316421.1666)]
    [InlineData(4269, -122.3, 47.6, 26910, 552619.0969, 5272080.8106)]
    public void PointsAgreeWithProjToAMillimetre(int from, double x, double y, int to, double east, double north) =>
        AssertNear((east, north), Convert(null, from, to, (x, y)), 1e-3);

    [Fact]
    public void EveryZoneLeadsBackToTheSameDegrees()
    {
        var random = new Random(1);
        for (int zone = 1; zone <= 60; zone++)
        {
            (double X, double Y) point = (6 * zone - 186 + 6 * random.NextDouble(), 160 * random.NextDouble() - 80);
            int code = (point.Y < 0 ? 32700 : 32600) + zone;
            AssertNear(point, Convert(null, code, 4326, Convert(null, 4326, code, point)), 1e-9);
        }
    }

    [Fact]
    public void EsriTextNeedsNoCode() =>
        AssertNear((334397.1405, 7393442.1780), Convert(EsriWebMercator, null, 32723, (-5190000, -2700000)), 1e-3);

    [Theory]
    [InlineData(2263)]
    [InlineData(null)]
    public void TheSameSystemOrNoneChangesNothing(int? code) => Assert.Equal((3, 4), Convert(null, code, 2263, (3, 4)));

    [Fact]
    public void MetresGivenAsDegreesHaveNoPlace() => Assert.Equal(double.NaN, Convert(null, 4326, 32633, (4e5, 5e6)).X);

    [Theory]
    [InlineData(null, 27700)]
    [InlineData(null, 23033)]
    [InlineData("""PROJCS["Odd",PROJECTION["Krovak"]]""", null)]
    public void OtherSystemsAreRefusedWithTheRemedy(string? text, int? code)
    {
        string message = Assert.Throws<ArgumentException>(() => Convert(text, code, 32633, (0, 0))).Message;
        Assert.Contains("coordinate system", message);
        Assert.Contains("GDAL", message);
    }

    [Fact]
    public void AClassImageInDegreesIsPlacedOnAUtmScene()
    {
        // The two pixels' centres lie 15 m west and east of 13.4 E, 52.5 N.
        using var folder = new Support.TempFolder();
        new ClassMap([1, 1], 1, 2, null, new([391360.73, 30, 0, 5817870.24, 0, -30], null, 32633))
            .Save(folder["scene.tif"]);
        var labels = new ClassMap([1, 2, 3, 4], 1, 4, null, new([13.2, 0.1, 0, 52.55, 0, -0.1], null, 4326));

        ClassMap placed = labels.PlaceOn(Scene.Open(folder["scene.tif"]));
        Assert.Equal((2, 3), (placed[0, 0], placed[0, 1]));
    }

    private static (double X, double Y) Convert(string? text, int? from, int to, (double X, double Y) point)
    {
        double[] x = [point.X], y = [point.Y];
        CoordinateConversion.Between(text, from, new Georeference([0, 1, 0, 0, 0, -1], null, to)).Convert(x, y);
        return (x[0], y[0]);
    }

    private static void AssertNear((double X, double Y) expected, (double X, double Y) actual, double tolerance)
    {
        Assert.Equal(expected.X, actual.X, tolerance);
        Assert.Equal(expected.Y, actual.Y, tolerance);
    }
}
