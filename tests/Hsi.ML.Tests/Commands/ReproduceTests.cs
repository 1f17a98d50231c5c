using System.Text.Json.Nodes;
using BitMiracle.LibTiff.Classic;
using Hsi.ML.Samples;
using Hsi.ML.Samples.Reproduction;
using Hsi.ML.Tests.Scenes;

namespace Hsi.ML.Tests.Commands;

public sealed class ReproduceTests : IDisposable
{
    private readonly Workspace _hsi = new();

    public void Dispose() => _hsi.Dispose();

    [Fact]
    public void OnePaperPrintsTheSameTableOnAnyNumberOfThreads()
    {
        (int exitCode, string output, string error) = _hsi.Run("reproduce --data-dir ./ --only alsm --seed 3");

        Assert.Equal(0, exitCode);
        Assert.Contains("91.79% (167)", output);
        Assert.DoesNotContain("GRLVQ", output);
        Assert.Contains("may not be Indian Pines", error);
        Assert.Equal(output, _hsi.Succeed("reproduce --data-dir ./ --only alsm --seed 3 --threads 1"));
    }

    [Fact]
    public void RepeatsArePooledInOneJsonObjectAndEachIsItsSeedsOwnRun()
    {
        JsonNode Run(string options) => JsonNode.Parse(_hsi.Succeed($"reproduce --data-dir ./ --only alsm {options}"));
        static JsonNode[] Measured(JsonNode json) => [.. json["papers"][0]["tables"][0]["rows"].AsArray()
            .SelectMany(row => row["cells"].AsObject().Select(cell => cell.Value))
            .Where(cell => (string)cell["kind"] == "percent")];

        JsonNode both = Run("--json --seed 3 --repeats 2 --output ./figures"), second = Run("--json --seed 4");

        Assert.Equal([3, 4], both["seeds"].AsArray().Select(seed => (int)seed));
        Assert.Contains(Measured(both), cell => (double?)cell["deviation"] > 0);
        Assert.Equal(
            Measured(second).Select(cell => (double?)cell["mean"]),
            Measured(both).Select(cell => (double?)cell["values"][1]));
        Assert.Equal(Picture.ColoursOf(_hsi.Truth), new Picture(_hsi["figures/indian-pines-truth.png"]).ReadMap());
        Assert.Empty(second["figures"].AsArray());
    }

    [Fact]
    public void ACellGivesTheMeanAndSampleDeviationAndOwnsUpToMissingRuns()
    {
        var cell = new Measurement(ValueKind.Percent);
        cell.Add(0.5);
        Assert.Equal("50.00%", cell.Describe(runs: 1));

        cell.Add(0.6);
        cell.Add(0.7);
        Assert.Equal("60.00% ± 10.00", cell.Describe(runs: 3));
        Assert.Equal("60.00% ± 10.00 (3 of 4 runs)", cell.Describe(runs: 4));

        cell.Add(double.NaN);
        Assert.Equal("-", cell.Describe(runs: 4));
    }

    [Fact]
    public void PapersWithoutDataAreSkippedAndTheRestRun()
    {
        Directory.CreateDirectory(_hsi["data/landsat"]);
        new TiffFixture(Workspace.Height, Workspace.Width, Bands: 7)
            .Write<byte>(_hsi["data/landsat/stack7.tif"], SampleFormat.UINT);
        _hsi.Truth.Save(_hsi["data/landsat/labels.tif"]);

        string output = _hsi.Succeed("reproduce --data-dir ./data");

        Assert.Equal(4, output.Split('\n').Count(line => line.StartsWith("Skipped", StringComparison.Ordinal)));
        Assert.Contains("Topographic product", output);
        Assert.Contains("TM 7", output);
        Assert.DoesNotContain("TM 6", output);
    }

    [Fact]
    public void FilesAreFoundAtAnyDepthAndInAnyCaseAndAPairInOneFolderIsPreferred()
    {
        Directory.CreateDirectory(_hsi["a"]);
        Directory.CreateDirectory(_hsi["b/c"]);
        (string data, string labels) =
            (_hsi["b/c/Indian_Pines_corrected.mat"], _hsi["b/c/Indian_pines_gt.mat"]);
        foreach (string path in new[] { data, labels, _hsi["a/Indian_pines_gt.mat"] })
            File.WriteAllText(path, "");

        Assert.Equal(
            (Path.GetFullPath(data), Path.GetFullPath(labels)),
            PublicScene.IndianPines.FindUnder(_hsi[""]));
    }

    [Theory]
    [InlineData("--data-dir ./absent", HsiProgram.Failed, "must be a folder")]
    [InlineData("--data-dir ./ --only maps", HsiProgram.Failed, "needs stack7.tif with labels.tif")]
    [InlineData("--data-dir ./ --only svm", HsiProgram.WrongUsage, "grlvqi, wavelets, alsm, mixture, maps")]
    public void AMistakeGivesAMessageAndNoTables(string options, int expectedCode, string message)
    {
        (int exitCode, string output, string error) = _hsi.Run($"reproduce {options}");

        Assert.Equal((expectedCode, ""), (exitCode, output));
        Assert.Contains(message, error);
    }

    [Fact]
    public void CancellingStopsTheRun() => Assert.Equal(
        HsiProgram.Interrupted, _hsi.Run("reproduce --data-dir ./", new CancellationToken(true)).ExitCode);
}
