using Hsi.ML.Tests.Commands;

namespace Hsi.ML.Tests.Matching;

/// <summary>
/// Models and maps that the first release's program made of a simulated scene. It read none of that scene's
/// wavelengths, scale or bad-band list, and its models must not start to heed them.
/// </summary>
public sealed class FirstLayoutTests : IDisposable
{
    private readonly Workspace _hsi = new();

    public FirstLayoutTests()
    {
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Program")))
            File.Copy(path, _hsi[Path.GetFileName(path)]);
    }

    public void Dispose() => _hsi.Dispose();

    [Theory]
    [InlineData("plain")]
    [InlineData("smooth")]
    [InlineData("excluded")]
    [InlineData("reject")]
    public void AModelGivesTheMapThatItGave(string name)
    {
        var result = _hsi.Run($"classify --model ./{name}.v1.zip --data ./scene.tif --output ./map.csv");

        Assert.Equal(File.ReadAllLines(_hsi[$"{name}.v1.csv"]), File.ReadAllLines(_hsi["map.csv"]));
        Assert.DoesNotContain("Warning", result.Error);
    }

    [Fact]
    public void InfoSaysThatItsUnitsAreNotRecorded()
    {
        Assert.Contains("not recorded", _hsi.Succeed("info ./excluded.v1.zip"));
        Assert.Equal([1, 2, 3, 5, 6], _hsi.Json("info ./excluded.v1.zip")["bandNumbers"].AsArray().Select(n => (int)n));
    }
}
