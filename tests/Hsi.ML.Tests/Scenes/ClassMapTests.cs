using System.Drawing;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes;

public sealed class ClassMapTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(11)]
    [InlineData(300)]
    public void SavingKeepsIdsNamesAndColors(int largestId)
    {
        var legend = new ClassLegend([new(2, "a, {b}\nlines = 9", Color.FromArgb(1, 2, 3)), new(7, "; Forêt =1+1")]);
        new ClassMap([7, 2, 0, largestId], 2, 2, legend).Save(_folder["map.hdr"]);
        ClassMap map = ClassMap.Open(_folder["map.hdr"]);

        Assert.Equal([7, 2, 0, largestId], map.Ids.ToArray());
        Assert.Equal([legend[0] with { Name = "a; (b) lines = 9" }, legend[1], new(largestId)], map.Legend);
        Assert.Equal(2, Directory.GetFiles(_folder.Root).Length);
    }

    [Theory]
    [InlineData(30, 0, 0, -20)]
    [InlineData(30, 0, 0, 20)]
    [InlineData(-30, 0, 0, 20)]
    [InlineData(3, 4, 4, -3)]
    public void RotatedAndFlippedGridsSurviveSaving(double a, double b, double c, double d)
    {
        var place = new Georeference([500_000.5, a, b, 4_000_000, c, d], "LOCAL_CS[\"x\",UNIT[\"m\",1]]");
        new ClassMap([1], 1, 1, georeference: place).Save(_folder["map.hdr"]);
        Georeference read = ClassMap.Open(_folder["map.hdr"]).Georeference;

        Assert.Equal(place.GeoTransform, read.GeoTransform, (x, y) => Math.Abs(x - y) < 1e-9);
        Assert.Equal(place.Projection, read.Projection);
    }

    [Fact]
    public void MapInfoKeepsItsTiePointAndZone()
    {
        const string MapInfo = "map info = {UTM, 1.5, 2.5, 100, 200, 10, 20, 12, North, WGS-84}";
        ClassMap map = ClassMap.Open(EnviFixture.WriteLine(_folder, 1, [1], MapInfo));
        map.Save(_folder["map.hdr"]);

        Assert.Equal([95.0, 10, 0, 230, 0, -20], map.Georeference.GeoTransform);
        Assert.Contains(MapInfo, File.ReadAllText(_folder["map.hdr"]));
    }

    [Fact]
    public void NoDataIsUnlabelled() => Assert.Equal(
        [0, 3], ClassMap.Open(EnviFixture.WriteLine(_folder, 1, [255, 3], "data ignore value = 255")).Ids.ToArray());

    [Theory]
    [InlineData(-1)]
    [InlineData(0.5)]
    [InlineData(70_000)]
    public void ValuesThatAreNotIdsAreRefused(float value) =>
        Assert.Throws<InvalidDataException>(() => ClassMap.Open(EnviFixture.WriteLine(_folder, 1, [1, value])));

    [Fact]
    public void ExceptClearsThePixelsOfTheOtherMap() =>
        Assert.Equal([1, 0, 3], new ClassMap([1, 2, 3], 1, 3).Except(new ClassMap([0, 9, 0], 1, 3)).Ids.ToArray());

    [Fact]
    public void DefaultColorsDiffer() =>
        Assert.Distinct(Enumerable.Range(1, 100).Select(id => new LegendEntry(id).Color));
}
