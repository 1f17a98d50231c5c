using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes;

public sealed class GeoreferencingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.tfw")]
    [InlineData("a.tifw")]
    [InlineData("a.wld")]
    public void AWorldFilePlacesAnUnplacedImage(string name)
    {
        Save("a.tif", null);
        File.WriteAllText(_folder[name], "4\n2\n6\n-8\n105\n197\n");
        File.WriteAllText(_folder["a.prj"], "EPSG:32633");
        Scene scene = Scene.Open(_folder["a.tif"]);

        Assert.Equal([100, 4, 6, 200, 2, -8], scene.Georeference.GeoTransform);
        Assert.Equal(32633, scene.Georeference.EpsgCode);
        Assert.Contains(_folder[name], scene.Files);
    }

    [Fact]
    public void AuxXmlOverridesTheGridAndKeepsTheZone()
    {
        Save("a.hdr", At(32633));
        File.WriteAllText(
            _folder["a.img.aux.xml"], "<PAMDataset><GeoTransform>7,2,0,9,0,-2</GeoTransform></PAMDataset>");
        ClassMap.Open(_folder["a.hdr"]).Save(_folder["b.hdr"]);

        Assert.Contains("{UTM, 1, 1, 7, 9, 2, 2, 33, North, WGS-84}", File.ReadAllText(_folder["b.hdr"]));
    }

    [Fact]
    public void ControlPointsPassThroughBothFormatsWithoutAGrid()
    {
        Scene scene = Scene.Open(EnviFixture.WriteLine(_folder, 1, [1], "geo points = {1.5, 2, 48, 11}"));
        new ClassMap([1], scene, null).Save(_folder["b.tif"]);
        ClassMap map = ClassMap.Open(_folder["b.tif"]);
        map.Save(_folder["c.hdr"]);

        Assert.Null(map.Georeference);
        Assert.Equal(new(0.5, 1, 11, 48), Assert.Single(map.Placement.Points));
        Assert.Equal(map.Placement.Points, ClassMap.Open(_folder["c.hdr"]).Placement.Points);
    }

    [Theory]
    [InlineData(3, 8, 4, -6)]
    [InlineData(-3, 8, 4, 6)]
    [InlineData(3, -4, 4, 3)]
    public void GridsThatReadersDisagreeOnAreKeptOutOfEnvi(double a, double b, double c, double d)
    {
        var place = new Georeference([0, a, b, 0, c, d]);
        Assert.Contains(".tif", Assert.Throws<ArgumentException>(() => Save("a.hdr", place)).Message);
        Save("a.tif", place);
        Assert.Equal(place.GeoTransform, ClassMap.Open(_folder["a.tif"]).Georeference.GeoTransform);
    }

    [Fact]
    public void ALostSystemIsTold()
    {
        var map = new ClassMap([1], 1, 1, null, At(2263));
        Assert.Contains("coordinate system", map.FindGeoreferenceLoss("a.hdr").ToString());
        Assert.Null(map.FindGeoreferenceLoss("a.tif"));
    }

    [Theory]
    [InlineData(32633, "WGS-84", true)]
    [InlineData(32634, "WGS-84", false)]
    [InlineData(25833, "WGS-84", null)]
    [InlineData(32633, "WGS-84, units=Feet", false)]
    [InlineData(23033, "European 1950", true)]
    public void SystemsKeepTheirDatumAndUnitInGeoTiff(int code, string details, bool? isSame)
    {
        string mapInfo = $"map info = {{UTM, 1, 1, 0, 0, 1, 1, 33, North, {details}}}";
        ClassMap.Open(EnviFixture.WriteLine(_folder, 1, [1], mapInfo)).Save(_folder["b.tif"]);
        Assert.Equal(isSame, ClassMap.Open(_folder["b.tif"]).Georeference.SharesSystemWith(At(code)));
    }

    private static Georeference At(int code) => new([0, 1, 0, 0, 0, -1], null, code);

    private void Save(string name, Georeference place) => new ClassMap([1], 1, 1, null, place).Save(_folder[name]);
}
