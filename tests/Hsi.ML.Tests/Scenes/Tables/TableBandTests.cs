using Hsi.ML.Scenes.Tables;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using static Hsi.ML.Tests.Scenes.Tables.LoadedSpectra;

namespace Hsi.ML.Tests.Scenes.Tables;

public sealed class TableBandTests
{
    [Theory]
    [InlineData("B1,B2,B3", "Band 1|Band 2|Band 3")]
    [InlineData("B3,B2,B1", "B3|B2|B1")]
    [InlineData("red,green,blue", "red|green|blue")]
    public void HeadersNameTheBands(string headers, string slots)
    {
        var table = (SpectraDataView)Parse($"class,{headers}\na,0.1,0.2,0.3\nb,0.4,0.5,0.6");

        Assert.Equal(new Bands(3) { Names = headers.Split(',') }, table.StoredBands);
        Assert.Equal(slots, table.Slots());
    }

    [Fact]
    public void AnEmptyColumnIsLeftOutWithANotice()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["t.csv"], "class,400.25,500,600\na,0.1,,0.3\nb,0.4,NaN,0.6");
        var ml = new MLContext(0);
        List<Notice> notices = [];
        ml.OnNotice(notices.Add);

        var table = (SpectraDataView)ml.Data.LoadSpectra(folder["t.csv"]);

        Assert.Contains("'500.0 nm'", Assert.Single(notices).ToString());
        Assert.Equal("0.1 0.3|0.4 0.6", table.Show("Features"));
        Assert.Equal([400.25, 500, 600], table.StoredBands.Wavelengths);
        Assert.Equal([0, 1, 2], table.FirstLayoutBands);
        Assert.Equal("0.3 NaN|0.6 NaN", table.WithBands([2, 1]).Show("Features"));
    }

    [Fact]
    public void AGapInASingleRowIsAMissingValue() =>
        Assert.Equal("0.1 NaN 0.3", Parse("class,400,500,600\na,0.1,NaN,0.3").Show("Features"));

    [Fact]
    public void AnErrorKeepsItsOptionApartFromTheUsersText()
    {
        var error = Assert.Throws<InvalidDataException>(
            () => Parse("class,400,500\na,0.1,0.2", new() { LabelColumnName = "set Encoding" }));

        Assert.Equal(["LabelColumnName"], Notice.Of(error).Options);
        Assert.Contains("no column 'set Encoding'. Set FLAG to 'class'", Notice.Of(error).ToString(_ => "FLAG"));
    }
}
