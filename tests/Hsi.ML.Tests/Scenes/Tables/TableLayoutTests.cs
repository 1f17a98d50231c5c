using Hsi.ML.Tests.Support;
using Microsoft.ML;
using static Hsi.ML.Tests.Scenes.Tables.LoadedSpectra;

namespace Hsi.ML.Tests.Scenes.Tables;

public class TableLayoutTests
{
    private static readonly string[] Classes = ["grass", "soil", "water"];

    [Theory]
    [InlineData("Plot", "7 7 7 7 7 7", false)]
    [InlineData("POINT_X", "0.1 0.3 0.2 0.6 0.4 0.5", false)]
    [InlineData("acq_date", "20200101 20200101 20200102 20200103 20200103 20200104", true)]
    [InlineData("Parzelle", "12 40 12 7 9 40", false)]
    [InlineData("lfd", "11 12 13 14 15 16", true)]
    [InlineData("Schluessel", "310 520 730 310 520 730", true)]
    [InlineData("Hochwert", "5800010 5800400 5800070 5800020 5800300 5800900", true)]
    [InlineData("Breite", "52.41 52.43 52.42 52.47 52.44 52.45", false)]
    [InlineData("class_id", "1 2 3 1 2 3", false)]
    public void BookkeepingIsNoBand(string name, string cells, bool counts)
    {
        IDataView data = Parse(Table(name, cells, counts));
        Assert.Equal(("p|q|s", "grass|soil|water|grass|soil|water"), (data.Slots(), data.Show("Label")));
    }

    [Theory]
    [InlineData("t", "900 412 655 871 430 610", true)]
    [InlineData("t", "1 1 1 1 1 1", false)]
    [InlineData("t", "0 65535 65535 65535 0 0", false)]
    [InlineData("nir", "310 520 730 310 520 730", true)]
    [InlineData("x1", "3 9 4 7 2 8", false)]
    public void ARealBandIsKept(string name, string cells, bool counts) =>
        Assert.Equal($"{name}|p|q|s", Parse(Table(name, cells, counts)).Slots());

    [Theory]
    [InlineData("plot,Q-s", "Plot|q|s")]
    [InlineData("3-4", "p|q")]
    public void TheUserChoosesTheBands(string list, string slots) =>
        Assert.Equal(slots, Parse(Table("Plot", "1 1 2 2 3 3"), new() { BandColumns = list.Split(',') }).Slots());

    [Theory]
    [InlineData("class,red,nir\n,%,%", "red|nir")]
    [InlineData("class,red,nir\n-,-,-", "red|nir")]
    [InlineData("Sample,Bands,Bands\nclass,red,nir", "red|nir")]
    [InlineData("class,red,nir\nwavelength,650,850\nfwhm,10,20", "650.0 nm|850.0 nm")]
    [InlineData("class,red,nir\n,650,850", "650.0 nm|850.0 nm")]
    [InlineData("class,red,nir\n,0.65 um,0.85 um\n,%,%", "650.0 nm|850.0 nm")]
    public void AHeaderMayHaveSeveralRows(string header, string slots)
    {
        IDataView data = Parse($"{header}\na,0.5,0.25\nb,0.75,2\nTotal,1.25,2.25");
        Assert.Equal((slots, "0.5 0.25|0.75 2", "a|b"), (data.Slots(), data.Show("Features"), data.Show("Label")));
    }

    [Theory]
    [InlineData("Wavelength (nm),oak,ash,oak.1\n400,1,2,3\n410,4,5,6", "oak|ash|oak")]
    [InlineData("Title\nwvl,oak_1,ash_1,oak_2\nnm,%,%,%\n400,1,2,3\n410,4,5,6", "oak|ash|oak")]
    [InlineData(",wavelength,0,1,2\n0,400,1,2,3\n1,410,4,5,6", null)]
    [InlineData("wavelength,s1,s2,s3\nclass,7,8,7\n0.4,1,2,3\n0.41,4,5,6", "#7|#8|#7")]
    [InlineData("band,nm,s1,s2,s3\n1,400,1,2,3\n2,410,4,5,6\n,label,a,b,a", "a|b|a")]
    public void ASpectrumMayRunDownEachColumn(string text, string labels)
    {
        IDataView data = Parse(text);
        Assert.Equal(
            ("400.0 nm|410.0 nm", "1 4|2 5|3 6", labels), (data.Slots(), data.Show("Features"), data.Show("Label")));
    }

    [Fact]
    public void TheUserSettlesTheOrientation()
    {
        Assert.Equal("9 4|2 5", Parse("9,2\n4,5", new() { Transposed = true }).Show("Features"));
        Assert.Equal("1 2|3 4", Parse("nm,501,502\n400,1,2\n410,3,4", new() { Transposed = false }).Show("Features"));
    }

    [Theory]
    [InlineData("Grass|grass|grass.|grass", "grass|grass|grass|grass")]
    [InlineData("bare soil|Bare  soil|\uFF42are soil", "bare soil|bare soil|bare soil")]
    [InlineData("pr\u00E9|pre\u0301", "pr\u00E9|pr\u00E9")]
    [InlineData("oak\0|\e[31moak\e[0m", "oak|oak")]
    [InlineData("A|a|A", "A|a|A")]
    public void AClassHasOneSpellingUnlessItIsACode(string typed, string read) => Assert.Equal(
        read, Parse("class,b1,b2\n" + string.Concat(typed.Split('|').Select(label => $"{label},1,2\n"))).Show("Label"));

    // The fixture was trained on Plot, p, q and s. Only the plot tells its classes apart.
    [Fact]
    public void AModelOfTheFirstReleaseStillGetsItsColumn()
    {
        var ml = new MLContext(0);
        using var folder = new TempFolder();
        string model = Path.Combine(AppContext.BaseDirectory, "Fixtures", "Tables", "plot-as-band.v1.zip");
        IDataView rows = Parse("p,q,s,Plot\n0.1,0.2,0.3,90\n0.1,0.2,0.3,10");
        ml.MulticlassClassification.ClassifySpectra(ml.Model.Open(model), rows, folder["out.csv"]);

        Assert.Equal("p|q|s", rows.Slots());
        Assert.Equal(["soil", "grass"], File.ReadLines(folder["out.csv"]).Skip(1).Select(line => line.Split(',')[3]));
    }

    private static string Table(string name, string cells, bool counts = false)
    {
        var random = new Random(1);
        string Value() => (counts ? "" : "0.") + random.Next(101, 999);
        return $"{name},class,p,q,s\n" + string.Concat(
            cells.Split(' ').Select((cell, row) => $"{cell},{Classes[row % 3]},{Value()},{Value()},{Value()}\n"));
    }
}
