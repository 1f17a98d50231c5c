using System.Text.Json.Nodes;
using Hsi.ML.Scenes;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

public sealed class LabelFlagTests : IDisposable
{
    private readonly Workspace _hsi = new();

    public void Dispose() => _hsi.Dispose();

    [Fact]
    public void UnlabeledLeavesOutItsValue()
    {
        int[] ids = [.. Enumerable.Range(0, Height * Width).Select(pixel => 1 + pixel % 3)];
        new ClassMap(ids, Height, Width).Save(_hsi["thirds.hdr"]);

        JsonNode json = _hsi.Json("evaluate --data ./scene.hdr --labels ./thirds.hdr --unlabeled 3 --method med");

        Assert.Equal(["1", "2"], json["classes"]!.AsArray().Select(entry => entry!["label"]!.ToString()));
    }

    [Fact]
    public void ATableWithALabelForEachRowIsRefused()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 1001).Select(row => $"plot{row},0.1,0.{row},0.3");
        File.WriteAllLines(_hsi["plots.csv"], ["class,400,500,600", .. rows]);

        (int exitCode, _, string error) = _hsi.Run("evaluate --data ./plots.csv --method med");

        Assert.Equal(1, exitCode);
        Assert.Contains("limit for classes", error);
    }
}
