using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Commands;

public sealed class SeveralScenesTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly MLContext _ml = new(seed: 0);
    private readonly List<Notice> _notices = [];

    public SeveralScenesTests()
    {
        _ml.OnNotice(_notices.Add);
        Write("labels", firstSample: 0, bands: 1, [1, 1, 2, 2, 2, 1]);
        Write("west", firstSample: 0, bands: 3, [1, 2, 3, 4, 5, 6, 7, 8, 9], "data gain values = {2, 2, 2}");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_later_scene_takes_the_common_bands_and_the_first_units()
    {
        Write("east", 3, 3, [2, 4, 6, 8, 10, 12, 14, 16, 18], "data gain values = {0.5, 0.5, 0.5}\nbbl = {1, 0, 1}");
        IDataView rows = Open("west", "east");

        float[][] expected = [[1, 3], [4, 6], [7, 9], [0.5f, 1.5f], [2, 3], [3.5f, 4.5f]];
        Assert.Equal(expected, rows.GetColumn<float[]>("Features"));
        Assert.Equal([1, 1, 2, 2, 2, 1], rows.GetColumn<int>("Label"));
        Assert.Contains(_notices, notice => notice.ToString().Contains("left out of all scenes"));
        Assert.Equal(6, _ml.Data.StratifiedFolds(rows, 3).Sum(fold => fold.TestSet.GetColumn<int>("Line").Count()));
    }

    [Fact]
    public void A_region_across_tiles_is_one_field_and_a_scene_without_labels_is_skipped()
    {
        Write("far", 50, 3, [1, 2, 3]);
        Write("east", 3, 3, [1, 2, 3, 4, 5, 6, 7, 8, 9], "data gain values = {2, 2, 2}");
        IDataView rows = Open("far", "west", "east");

        List<uint> groups = [.. rows.GetColumn<uint>("Group")];
        Assert.Equal([0, 0, 2, 2, 2, 5], groups.Select(group => groups.IndexOf(group)));
        Assert.Equal([1, 1, 1, 2, 2, 2], rows.GetColumn<int>("Scene"));
        Assert.Contains(_notices, notice => notice.ToString().Contains("far.hdr' is skipped"));
        Assert.DoesNotContain(_notices, notice => notice.IsWarning);
    }

    [Fact]
    public void Overlap_and_undeclared_units_are_warned_of_and_a_repeat_is_refused()
    {
        Write("later", 1, 3, [4e4f, 5e4f, 6e4f, 7e4f, 8e4f, 9e4f], "data gain values = {2, 2, 2}");
        Open("west", "later");

        Assert.Contains(_notices, notice => notice.IsWarning && notice.ToString().Contains("overlap in 2 labelled"));
        Assert.Contains(_notices, notice => notice.IsWarning && notice.ToString().Contains("far outside"));
        Assert.Contains("twice", Assert.Throws<ArgumentException>(() => Open("west", "west")).Message);
    }

    [Theory]
    [InlineData("train --model ./m.zip --method med", "of 960 training rows")]
    [InlineData("evaluate --method med --report ./r.html", "overlap in")]
    [InlineData("evaluate --smooth", "--smooth needs a single scene")]
    [InlineData("evaluate --blocks 4", "--blocks needs a single scene")]
    [InlineData("relevance --output ./out", "takes one --data")]
    public void Commands_take_a_second_scene_or_say_why_not(string command, string expected)
    {
        using var workspace = new Workspace();
        workspace.Scene.Save(workspace["second.hdr"]);
        (_, string output, string error) = workspace.Run($"{command} {Workspace.Inputs} --data ./second.hdr");
        Assert.Contains(expected, output + error);
    }

    private IDataView Open(params string[] names) => _ml.Data.Open(
        [.. names.Select(name => _folder[$"{name}.hdr"])],
        new InputOptions { LabelsPath = _folder["labels.hdr"], IncludeGroups = true }).Rows;

    private void Write(string name, int firstSample, int bands, float[] values, string more = "")
    {
        File.WriteAllBytes(_folder[$"{name}.img"], [.. values.SelectMany(value => BitConverter.GetBytes(value))]);
        File.WriteAllText(
            _folder[$"{name}.hdr"],
            $"ENVI\nsamples = {values.Length / bands}\nlines = 1\nbands = {bands}\ndata type = 4\ninterleave = bip\n"
            + $"byte order = 0\nmap info = {{UTM, 1, 1, {500000 + 30 * firstSample}, 5800000, 30, 30, 33, North, "
            + $"WGS-84}}\n{more}\n");
    }
}
