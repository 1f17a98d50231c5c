using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes;

public sealed class BandStackTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("B*")]
    [InlineData("B*.hdr")]
    public void WildcardStacksInNaturalOrder(string pattern)
    {
        Scene.FromPixels([4, 40], 1, 2, 1, [700]).Save(_folder["B10.hdr"]);
        Scene.FromPixels([2, 3, 20, 30], 1, 2, 2, [500, 600]).Save(_folder["B2.hdr"]);
        Scene.FromPixels([1, 10], 1, 2, 1, [400]).Save(_folder["B1.hdr"]);

        Scene scene = Scene.Open(_folder[pattern], new() { ExcludedBands = [1] });

        Assert.Equal([400, 500, 600, 700], scene.Wavelengths);
        Assert.Equal([10, 20, 30, 40], scene.ReadPixel(0, 1));
        Assert.Equal([1, 3, 4, 10, 30, 40], TiffFixture.ReadAll(scene));
    }

    [RealDataFact("data/landsat5_tm/LT52240631988227CUB02_B1.TIF", "data/landsat5_tm/stack7.tif")]
    public void LandsatBandsEqualTheirStack()
    {
        Scene bands = Scene.Open(RealData.File("landsat5_tm/LT5*_B?.TIF"));
        Scene stack = Scene.Open(RealData.File("landsat5_tm/stack7.tif"));

        Assert.True(TiffFixture.ReadAll(stack).SequenceEqual(TiffFixture.ReadAll(bands)));
        Assert.Equal(32622, bands.Georeference.EpsgCode);
    }

    [Fact]
    public void FilesOfAnotherGridAreRefused()
    {
        new ClassMap([1, 2], 1, 2, null, new([0, 30, 0, 0, 0, -30])).Save(_folder["a.hdr"]);
        new ClassMap([1, 2], 1, 2, null, new([30, 30, 0, 0, 0, -30])).Save(_folder["moved.hdr"]);
        new ClassMap([1, 2], 2, 1).Save(_folder["tall.hdr"]);

        string Refusal(string name) =>
            Assert.Throws<InvalidDataException>(() => Scene.Open([_folder["a.hdr"], _folder[name]])).Message;

        Assert.Contains("lie apart", Refusal("moved.hdr"));
        Assert.Contains("2 x 1", Refusal("tall.hdr"));
        Assert.Throws<FileNotFoundException>(() => Scene.Open(_folder["none*.tif"]));
    }

    [Fact]
    public void BandNumbersBecomeIndices() =>
        Assert.Equal([0, 103, 104, 105, 219], SceneOptions.ParseBands("220, 104 - 106,1,105\u2013106"));

    [Theory]
    [InlineData("0")]
    [InlineData("5-3")]
    [InlineData("-4")]
    [InlineData("1-2-3")]
    [InlineData("1-2000000000")]
    public void BadBandNumbersAreNamed(string text) =>
        Assert.Contains($"'{text}'", Assert.Throws<FormatException>(() => SceneOptions.ParseBands(text)).Message);
}
