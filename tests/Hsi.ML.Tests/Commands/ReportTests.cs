using System.Text.Json.Nodes;
using System.Xml.Linq;
using Hsi.ML.Samples.Reporting;
using SkiaSharp;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

public sealed class ReportTests : IDisposable
{
    private const string Evaluate = $"evaluate {Inputs} --method med";

    private readonly Workspace _hsi = new();

    public void Dispose() => _hsi.Dispose();

    [Fact]
    public void ThePageIsWholeAndKeepsNamesAsText()
    {
        JsonNode json = _hsi.Json($"{Evaluate} --smooth --report ./report.html");
        XDocument page = XDocument.Load(_hsi["report.html"]);
        XElement Find(string name) => page.Descendants().First(tag => (string)tag.Attribute("class") == name);

        Assert.Equal(6, page.Descendants("img").Count(image => image.Attribute("src")!.Value.StartsWith("data:")));
        Assert.Contains(page.Descendants("th"), cell => cell.Value == AwkwardName);
        Assert.Equal(
            (int)json["testCount"]!, Find("matrix").Descendants("td").Sum(cell => int.Parse($"0{cell.Value}")));
        Assert.Contains("flattered", Find("warning").Value);
        Assert.Contains("--method med --smooth", page.Descendants("pre").Single().Value);
    }

    [Fact]
    public void AChartWithNoLegendIsStillDrawn()
    {
        using SKBitmap chart = SKBitmap.Decode(Charts.Lines("x", "y", ("", [(0, 1), (1, 0)])));
        Assert.Contains(chart.Pixels, pixel => pixel.Blue > pixel.Red + 50);
    }

    [Fact]
    public void RepeatsUseTheFollowingSeedsAndAreComparedOnce()
    {
        JsonNode json = _hsi.Json($"{Evaluate} --train-count 3 --repeats 2 --compare gaussian");
        JsonNode second = _hsi.Json($"{Evaluate} --train-count 3 --seed 1");
        JsonNode rival = _hsi.Json($"evaluate {Inputs} --method gaussian --train-count 3");
        double[] each = [.. json["overallAccuracies"]!.AsArray().Select(value => (double)value!)];

        Assert.Equal((double)second["overallAccuracy"]!, each[1]);
        Assert.Equal(Math.Abs(each[0] - each[1]) / Math.Sqrt(2), (double)json["overallAccuracyStdDev"]!, 1e-9);
        Assert.Equal(
            (each[0] - (double)rival["overallAccuracy"]!) * (int)rival["testCount"]!,
            (int)json["comparison"]!["onlyFirstRight"]! - (int)json["comparison"]!["onlySecondRight"]!,
            tolerance: 1e-6);
    }

    [Fact]
    public void BlocksTakeAShareAndMakeRoomForTheFilter()
    {
        JsonNode plain = _hsi.Json($"{Evaluate} --blocks 4 --train-fraction 0.75");
        Assert.InRange((double)plain["testCount"]! / (Height * Width), 0.15, 0.4);
        Assert.Equal(Height * Width, (int)plain["testCount"]! + (int)plain["trainCount"]!);

        var smooth = _hsi.Run($"{Evaluate} --blocks 4 --train-fraction 0.9 --smooth");
        Assert.Contains("within 12 of a test pixel", smooth.Output);
        Assert.DoesNotContain("flattered", smooth.Error);
    }
}
