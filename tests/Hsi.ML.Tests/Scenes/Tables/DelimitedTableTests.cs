using System.Globalization;
using System.Text;
using CsCheck;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;
using static Hsi.ML.Tests.Scenes.Tables.LoadedSpectra;

namespace Hsi.ML.Tests.Scenes.Tables;

public class DelimitedTableTests
{
    private const string Clean = "id,label,400,410,420\ns1,a,0.5,0.25,2\ns2,\"b, c\",3,1.5,1\ns3,a,4,2,3\n";

    private static readonly Encoding[] Encodings =
    [
        Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
        CodePagesEncodingProvider.Instance.GetEncoding(1252),
    ];

    [Fact]
    public void EveryWayOfSavingATableGivesTheSameSpectra() => Gen.Int.ForAll(seed =>
    {
        var random = new Random(seed);
        bool Toss() => random.Next(2) == 0;
        T Pick<T>(params T[] items) => items[random.Next(items.Length)];
        (char separator, string mark, int bands) = (Pick(',', ';', '\t', '|', ' '), Pick(".", ","), random.Next(4, 12));
        (bool labelFirst, bool hasHeader, bool quoteAll, bool trails) = (Toss(), Toss(), Toss(), Toss());
        string[] labels = [.. Enumerable.Range(0, 6).Select(_ => Pick("Grün €", "a, \"b\"; c", "soil"))];
        float[][] spectra = [.. labels.Select(_ => new float[bands].Select(_ => random.Next(999) / 4096f).ToArray())];

        string Quote(string cell) => quoteAll || cell.Contains(separator) || cell.Contains('"')
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
        string Line(string label, IEnumerable<string> cells) =>
            string.Join(separator, (labelFirst ? cells.Prepend(label) : cells.Append(label)).Select(Quote))
            + (trails ? separator : "");
        string Number(float value) => value.ToString(CultureInfo.InvariantCulture).Replace(".", mark);
        List<string> lines = [.. labels.Zip(spectra, (label, spectrum) => Line(label, spectrum.Select(Number)))];
        if (hasHeader)
            lines.Insert(0, Line("Class", Enumerable.Range(400, bands).Select(nm => Number(nm + 0.5f))));
        lines.Insert(random.Next(lines.Count), new string(separator, Pick(0, bands)));
        lines.InsertRange(0, Pick<string[]>([], ["Spectra"], [$"sep={separator}", "# Field spectra of 2020"]));
        Encoding encoding = Pick(Encodings);
        string text = string.Join(Pick("\n", "\r\n", "\r"), lines);

        IDataView data = Load([.. Toss() ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        Assert.Equal(spectra, data.Vectors("Features"));
        Assert.Equal(labels, data.GetColumn<string>("Label"));
        Assert.StartsWith(hasHeader ? "400.5 nm|401.5 nm" : "Band 1|Band 2", data.Slots());
    }, count: 300);

    [Theory]
    [InlineData("X400,X410.5", "400.0 nm|410.5 nm")]
    [InlineData("0.4 um,0.41 µm", "400.0 nm|410.0 nm")]
    [InlineData("400.5nm,400.5nm", "400.5 nm (band 1)|400.5 nm (band 2)")]
    [InlineData("B1,B2", "Band 1|Band 2")]
    [InlineData("B8,B8A", "B8|B8A")]
    [InlineData("red,nir", "red|nir")]
    public void SlotsAreNamedAfterTheColumns(string header, string slots) =>
        Assert.Equal(slots, Parse($"{header},label\n1,2,a\n4,3,b").Slots());

    [Theory]
    [InlineData(",B1,B2,y\n0,5,6,7.0\n1,8,9,2.0", "5 6|8 9", "#7|#2", "0|1")]
    [InlineData("B1 B2 class\nr1 5 6 a\nr2   8\t9 b", "5 6|8 9", "a|b", "r1|r2")]
    [InlineData("x,y,B1,B2,depth\n1,2,5,6,0.5\n1,3,8,9,0.7", "5 6|8 9", null, null)]
    [InlineData("# b1,b2,label\n5,NA,0\n,NaN,\n1,2, 1 ", "5 NaN|NaN NaN|1 2", "0||1", null)]
    [InlineData("Site;7;\nlabel;b1;b2\na;1.234,5;2\nb;3;4", "1234.5 2|3 4", "a|b", null)]
    [InlineData("0.2,0.1,0.3,1\n0.5,0.4,0.1,2", "0.2 0.1 0.3|0.5 0.4 0.1", "#1|#2", null)]
    [InlineData("2,900,800,950\n1,700,600,650", "900 800 950|700 600 650", "#2|#1", null)]
    [InlineData("400,500,650\n0.1,0.2,0.3\n0.3,0.2,0.1", "0.1 0.2 0.3|0.3 0.2 0.1", null, null)]
    [InlineData("plot,crop,400,500\np1,rye,1,2\np2,rye,4,3", "1 2|4 3", "rye|rye", "p1|p2")]
    [InlineData("target,3,2\nother,5,4\ntarget,7,6", "3 2|5 4|7 6", "target|other|target", null)]
    [InlineData("id,b1,b2\n12:30:45,1,2\n12:30:46,4,3", "1 2|4 3", null, "12:30:45|12:30:46")]
    public void ColumnsGetTheirRoles(string text, string features, string labels, string names)
    {
        IDataView data = Parse(text);
        Assert.Equal((features, labels, names), (data.Show("Features"), data.Show("Label"), data.Show("Name")));
    }

    [Theory]
    [InlineData("", "no rows of numbers")]
    [InlineData("label:b1:b2\na:1:2\nb:3:4", "set Separator to ':'")]
    [InlineData("label:b1:b2\na:1,5:2,5\nb:3,5:4,5", "set Separator to ':'")]
    [InlineData("label/b1/b2\na/1/2\nb/3/4", "set Separator")]
    [InlineData("label,400,410", "no spectra follow")]
    [InlineData("label,b1,b2\na,1,2\n\nb,3\nc,5,6", "Line 4 has 2 fields")]
    [InlineData("label,b1,b2\na,1,5,2,5\nb,3,5,4,5", "Line 2 has 5 fields")]
    [InlineData("label,b1,b2\na,1,2\nb,3,4o\nc,5,6", "Line 3 holds '4o' in column 3")]
    [InlineData("label,b1,b2\na,1,2\n5\" pipe,3,4\nc,5,6", "Line 3 has a quote")]
    [InlineData("label;b1;b2\na;1,234;2\nb;3;4", "DecimalSeparator")]
    [InlineData("class,species,b1,b2\na,x,1,2\nb,y,3,4", "LabelColumnName")]
    [InlineData("450,560,830\n900,700,800\n600,650,300", "HasHeader")]
    [InlineData("Wavelength (nm),501,502\n400,1,2\n410,3,4", "Transposed")]
    [InlineData("label,b1,b2\na,1,2\nb,3,4\nTotal,4,6\nc,5,6", "Line 4 starts with 'Total'")]
    [InlineData("label,4O0,410,420\na,1,2,3\nb,5,4,3", "column 2 ('4O0')")]
    [InlineData("label,b1,b2\na,1,2\n\0\0", "Line 3 holds binary")]
    public void DoubtAndDamageAreRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Parse(text)).Message);

    [Theory]
    [InlineData(1251, "сосна")]
    [InlineData(936, "Grün")]
    [InlineData(1252, "GrÃ¼n é")]
    public void OtherCodePagesAreNotTakenForWindows1252(int codePage, string label)
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes($"label,b1,b2\n{label},1,2");
        Assert.Contains("set Encoding", Assert.Throws<InvalidDataException>(() => Load(bytes)).Message);
    }

    [Fact]
    public void OptionsSettleWhatIsInDoubt()
    {
        var options = new SpectraOptions
        {
            LabelColumnName = "SPECIES",
            DecimalSeparator = ',',
            Separator = ':',
            Encoding = CodePagesEncodingProvider.Instance.GetEncoding(1251),
            ExcludedBands = [0],
        };
        IDataView data = Load(options.Encoding.GetBytes("class:species:b1:b2\na:дуб:1:1,234"), options);
        Assert.Equal(("1.234", "дуб", "Band 2"), (data.Show("Features"), data.Show("Label"), data.Slots()));

        const string Bare = "450,560,830\n900,700,800";
        Assert.Equal("900 700 800", Parse(Bare, new() { HasHeader = true }).Show("Features"));
        Assert.Equal("#560|#700", Parse(Bare, new() { HasHeader = false, LabelColumnName = "2" }).Show("Label"));
        Assert.Throws<ArgumentException>(() => Parse(Clean, new() { ExcludedBands = [3] }));
    }

    [Fact]
    public void ATableSortedByClassTrainsAModel()
    {
        var ml = new MLContext(0);
        string[] lines = [.. Enumerable.Range(0, 600).Select(i => $"{i / 300}.5,0.2,0.1,{i / 300}")];
        IDataView data = Parse(string.Join('\n', lines));
        IDataView scored = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.MulticlassClassification.Trainers.MinimumDistance()).Fit(data).Transform(data);

        Assert.Equal("Band 1|Band 2|Band 3", data.Slots());
        Assert.Equal(1, ml.MulticlassClassification.Evaluate(scored).MicroAccuracy);
    }

    [Theory]
    [InlineData(Clean)]
    [InlineData("Title\n0,1;0,3;0,2;1\n0,5;0,4;0,6;2\n0,2;0,1;0,3;1\n")]
    public void MutatedTablesLoadOrAreRefused(string text)
    {
        using var folder = new TempFolder();
        SurviveMutations(folder["table.csv"], text);
    }
}
