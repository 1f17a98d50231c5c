using System.Globalization;
using System.Text.RegularExpressions;
using Hsi.ML.Scenes;
using SkiaSharp;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

public sealed class RelevanceTests : IDisposable
{
    private const int Telling = 5;
    private const string Relevance =
        "relevance --data ./noise.hdr --labels ./halves.hdr --train-count 30 --output ./out";

    private readonly Workspace _hsi = new();

    // One faint band tells the two classes apart. The others are brighter, and only noise.
    public RelevanceTests()
    {
        var random = new Random(1);
        int[] ids = [.. Enumerable.Range(0, Height * Width).Select(pixel => 1 + pixel % 2)];
        new ClassMap(ids, Height, Width).Save(_hsi["halves.hdr"]);
        _hsi.SaveScene("noise.hdr", values =>
        {
            for (int i = 0; i < values.Length; i++)
                values[i] = random.NextSingle() + (i % Bands == Telling ? 3 * ids[i / Bands] - 3 : 100);
        });
    }

    public void Dispose() => _hsi.Dispose();

    [Fact]
    public void TheTellingBandLeadsTheRankingTheCurveAndThePlots()
    {
        string output = _hsi.Succeed(Relevance);

        string[] lines = File.ReadAllLines(_hsi["out/accuracy.csv"]);
        double[][] rows = [.. lines[1..].Select(line =>
            Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
        Assert.Equal($"{(int)_hsi.Scene.Wavelengths[Telling]}", Regex.Match(output, @"(\d+)\.\d nm").Groups[1].Value);
        Assert.Equal("features,byRelevance,byMagnitude", lines[0]);
        Assert.Equal(Enumerable.Range(1, Bands), rows.Select(row => (int)row[0]));
        Assert.All(rows, row => Assert.Equal(1, row[1]));

        // By magnitude the faint band comes last, and until then the accuracy is that of chance.
        Assert.All(rows[..^1], row => Assert.InRange(row[2], 0.4, 0.6));
        Assert.InRange(rows[^1][2], 0.9, 1);

        var spectra = new Picture(_hsi["out/relevances.png"]);
        var curves = new Picture(_hsi["out/accuracy.png"]);
        Assert.InRange(spectra.Span(Picture.ColourOf(new LegendEntry(2))), 0.4, 1);
        Assert.Contains(SKColors.Silver, spectra.FindColours());
        Assert.All(
            new ScottPlot.Palettes.Category10().Colors[..2],
            colour => Assert.InRange(curves.Span(colour.ToSKColor()), 0.4, 1));
    }

    [Fact]
    public void TheLeadingWaveletCoversTheTellingBand()
    {
        Match range = Regex.Match(_hsi.Succeed($"{Relevance} --features dwt"), @"(\d+) to (\d+) nm");

        Assert.InRange(
            Math.Round(_hsi.Scene.Wavelengths[Telling]),
            int.Parse(range.Groups[1].Value),
            int.Parse(range.Groups[2].Value));
    }
}
