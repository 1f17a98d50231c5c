using System.Text.Json.Nodes;
using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Commands;

public sealed class AssessTests
{
    private readonly MulticlassClassificationCatalog _catalog = new MLContext(seed: 0).MulticlassClassification;

    [Fact]
    public void Names_outrank_ids_and_unclassified_pixels_are_errors()
    {
        MapAssessment result =
            _catalog.AssessMap(Map([2, 2, 1, 0, 1], "Water", "Forest"), Map([1, 1, 2, 2, 0], "forest", "water"));

        Assert.True(result.IsMatchedByName);
        Assert.Equal(0.75, result.Accuracy.OverallAccuracy);
        Assert.Equal([0L, 1], result.Classes.Select(c => c.UnclassifiedCount));
        Assert.Equal(0.3006, result.OverallInterval.Lower, 4);
        Assert.Equal(0.9544, result.OverallInterval.Upper, 4);
    }

    [Fact]
    public void Ids_decide_without_names_and_strange_names_are_refused()
    {
        Assert.Equal(0.5, _catalog.AssessMap(Map([1, 2], "a", "b"), Map([1, 1])).Accuracy.OverallAccuracy);
        Assert.Throws<ArgumentException>(() => _catalog.AssessMap(Map([1, 2], "a", "b"), Map([1, 2], "c", "d")));
    }

    [Fact]
    public void Class_zero_is_found_under_another_id_and_classes_stay_in_order()
    {
        using var folder = new TempFolder();
        Map([2, 2, 3, 1], "Class 1", "Class 0").Save(folder["map.tif"]);
        Map([0, 0, 3, 9]).Save(folder["labels.hdr"]);
        MapAssessment result =
            _catalog.AssessMap(folder["map.tif"], folder["labels.hdr"], new LabelOptions { Unlabeled = 9 });

        Assert.Equal(["0", "1", "3"], result.Classes.Select(c => c.Accuracy.Label));
        Assert.Equal(3, result.Accuracy.RowCount);
        Assert.Equal(1, result.Accuracy.OverallAccuracy);
    }

    [Fact]
    public void The_adjusted_area_weighs_each_stratum_by_its_size()
    {
        int[] map = [.. Enumerable.Repeat(1, 100), .. Enumerable.Repeat(2, 900)];
        int[] labels = new int[1000];
        Array.Fill(labels, 1, 0, 8);
        Array.Fill(labels, 2, 8, 2);
        Array.Fill(labels, 1, 100, 5);
        Array.Fill(labels, 2, 105, 45);
        MapClassAssessment first = _catalog.AssessMap(Map(map), Map(labels)).Classes[0];

        Assert.Equal(100 * 0.8 + 900 * 0.1, first.AdjustedPixels, 9);
        Assert.Equal(170 + 1.959964 * Math.Sqrt(1e4 * 0.16 / 9 + 81e4 * 0.09 / 49), first.AdjustedInterval.Upper, 3);
    }

    [Theory]
    [InlineData(32633, 400_000, 0.09)]
    [InlineData(3035, 4_000_000, 0.09)]
    [InlineData(32633, 2_000_000, null)]
    [InlineData(3857, 400_000, null)]
    [InlineData(4326, 10, null)]
    public void Hectares_are_given_only_where_the_projection_keeps_areas(int code, double x, double? expected)
    {
        var map = new ClassMap([1, 2], 1, 2, null, new Georeference([x, 30, 0, 60, 0, -30], epsgCode: code));
        Assert.Equal(expected, _catalog.AssessMap(map, map).HectaresPerPixel);
    }

    [Fact]
    public void The_command_prints_json_and_keeps_names_as_text()
    {
        using var workspace = new Workspace();
        const string Command = "assess --map ./truth.hdr --labels ./truth.hdr";
        JsonNode json = JsonNode.Parse(workspace.Run($"{Command} --json --report ./r.html").Output)!;

        Assert.Equal(1, (double)json["overallAccuracy"]!);
        Assert.Contains("&lt;b&gt;", File.ReadAllText(workspace["r.html"]));
        Assert.DoesNotContain("<b>", File.ReadAllText(workspace["r.html"]));
        Assert.Contains(Workspace.AwkwardName, workspace.Run(Command).Output);
    }

    [Fact]
    public void Confidence_is_binned_with_its_accuracy()
    {
        ConfidenceBin[] bins = Reliability.Bin([(1, true), (0.55, false), (1, false), (0.95, true)]);
        Assert.Equal([new(0.5, 0.6, 1, 0.55, 0), new(0.9, 0.99, 1, 0.95, 1), new(0.99, 1, 2, 1, 0.5)], bins);
    }

    private static ClassMap Map(int[] ids, params string[] names) =>
        new(ids, 1, ids.Length, new ClassLegend(names.Select((name, index) => new LegendEntry(index + 1, name))));
}
