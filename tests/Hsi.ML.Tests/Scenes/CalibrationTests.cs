using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Scenes;

public sealed class CalibrationTests : IDisposable
{
    private const float NaN = float.NaN;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void References_are_averaged_over_lines_for_each_column_and_band()
    {
        string white = Write("white", [100, 200, 300, 400, 120, 240, 360, 480], lines: 2);
        Scene scene = Open([60, 45, 105, 440], white, Write("dark", [10, 20, 30, 40]));

        Assert.Equal([0.5f, 0.125f, 0.25f, 1], EnviFixture.ReadAll(scene));
        Assert.Equal([0.25, 1], scene.ReadPixel(0, 1));
        Assert.Contains(_folder["white.img"], scene.Files);
        Assert.Contains(_folder["dark.hdr"], scene.Files);
    }

    [Fact]
    public void One_pixel_serves_every_column_and_either_reference_works_alone()
    {
        string pixel = Write("pixel", [10, 20]);
        Assert.Equal([1, 1, 3, 2], EnviFixture.ReadAll(Open([10, 20, 30, 40], pixel, null)));
        Assert.Equal([0, 0, 20, 20], EnviFixture.ReadAll(Open([10, 20, 30, 40], null, pixel)));
        Assert.Equal([1, 2, 3, 4], EnviFixture.ReadAll(Open([1, 2, 3, 4], null, Write("zeros", [0, 0]))));
    }

    [Fact]
    public void A_dead_band_is_dropped_and_a_dead_column_is_missing()
    {
        Scene scene = Open([6, 6, 6, 6], Write("white", [10, 2, 2, 1]), Write("dark", [2, 2, 2, 2]));

        Assert.Equal([0], scene.UsedBands);
        Assert.Equal([0.5f, NaN], EnviFixture.ReadAll(scene));
        Assert.Contains(scene.Notices, notice => notice.ToString().StartsWith("Leaving out band 2"));
        Assert.Contains(scene.Notices, notice => notice.IsWarning && notice.ToString().Contains("1 of 2 columns"));
    }

    [Fact]
    public void No_data_is_judged_on_the_counts()
    {
        float[] counts = [7, 7, 0, 0, 8, 8, 7, 2];
        Scene scene = Open(counts, Write("white", [2, 2]), Write("dark", [1, 1]), "data ignore value = 7");
        Assert.Equal([NaN, NaN, NaN, NaN, 7, 7, 6, 1], EnviFixture.ReadAll(scene));
    }

    [Fact]
    public void Declared_scales_are_reconciled_and_then_dropped()
    {
        string white = Write("white", [5, 10], "data gain values = {4, 4}");
        Scene scene = Open([5, 5], white, null, "data gain values = {2, 2}");

        Assert.Equal([0.5f, 0.25f], EnviFixture.ReadAll(scene));
        Assert.False(scene.BandInfo.DeclaresUnits);
    }

    [Fact]
    public void References_that_do_not_fit_are_refused_with_the_cause()
    {
        string Refusal(string white, string dark = null) => Assert.Throws<ArgumentException>(
            () => Open([1, 2, 3, 4], white, dark, "wavelength = {500, 600}")).Message;

        Assert.Contains("3 samples wide", Refusal(Write("wide", [1, 2, 3, 4, 5, 6])));
        Assert.Contains("has 3 bands", Refusal(EnviFixture.WriteLine(_folder, 3, [1, 2, 3])));
        Assert.Contains("band 2 at 610.0 nm", Refusal(Write("shifted", [1, 2], "wavelength = {500, 610}")));
        Assert.Contains("swapped", Refusal(Write("low", [1, 1]), Write("high", [9, 9])));
    }

    [Fact]
    public void A_table_takes_no_references()
    {
        File.WriteAllText(_folder["table.csv"], "class,500,600\na,0.1,0.2\nb,0.3,0.4\n");
        var options = new InputOptions { Scene = new SceneOptions { DarkReferencePath = Write("dark", [1, 1]) } };
        var error = Assert.Throws<ArgumentException>(() => new MLContext().Data.Open(_folder["table.csv"], options));
        Assert.Contains("DarkReferencePath needs a scene", error.Message);
    }

    private Scene Open(float[] counts, string white, string dark, string fields = "") => Scene.Open(
        Write("scene", counts, fields), new SceneOptions { WhiteReferencePath = white, DarkReferencePath = dark });

    private string Write(string name, float[] values, string fields = "", int lines = 1)
    {
        string path = EnviFixture.WriteLine(_folder, 2, values, fields, name);
        int pixels = values.Length / 2;
        string size = $"lines = {lines}\nsamples = {pixels / lines}";
        File.WriteAllText(path, File.ReadAllText(path).Replace($"lines = 1\nsamples = {pixels}", size));
        return path;
    }
}
