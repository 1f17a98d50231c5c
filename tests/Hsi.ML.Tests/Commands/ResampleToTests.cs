using System.Globalization;
using Hsi.ML.Scenes;
using Microsoft.ML;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

public sealed class ResampleToTests : IDisposable
{
    private const string Library = "train --data ./library.csv --method sam --model ./m.zip";

    private readonly Workspace _hsi = new();

    public ResampleToTests()
    {
        int[] fine = [.. Enumerable.Range(0, 101).Select(band => 400 + 5 * band)];
        IEnumerable<string> rows = Enumerable.Range(0, 30).Select(row => $"{1 + row % 3}," + string.Join(
            ',', fine.Select(nm => Reflectance(1 + row % 3, nm).ToString(CultureInfo.InvariantCulture))));
        File.WriteAllLines(_hsi["library.csv"], [$"class,{string.Join(',', fine)}", .. rows]);

        double[] coarse = [500, 550, 600, 650, 700, 1200];
        float[] pixels = [.. Enumerable.Range(1, 3).SelectMany(id => coarse.Select(nm => Reflectance(id, nm)))];
        Scene.FromPixels(pixels, 1, 3, coarse.Length, coarse).Save(_hsi["target.hdr"]);
    }

    public void Dispose() => _hsi.Dispose();

    [Fact]
    public void ALibraryTrainsAModelThatExpectsTheScenesBands()
    {
        _hsi.Succeed($"{Library} --resample-to ./target.hdr --exclude-target-bands 6");
        _hsi.Succeed("classify --model ./m.zip --data ./target.hdr --output ./map.hdr");

        new MLContext(0).Model.Load(_hsi["m.zip"], out DataViewSchema schema);
        Assert.Single(schema, column => column.Name == "Features");
        Assert.Equal([500, 550, 600, 650, 700], schema.GetBands().Wavelengths);
        ClassMap map = ClassMap.Open(_hsi["map.hdr"]);
        Assert.Equal([1, 2, 3], [map[0, 0], map[0, 1], map[0, 2]]);
    }

    [Theory]
    [InlineData("--folds 2")]
    [InlineData("--train ./half.hdr")]
    public void ASceneIsEvaluatedAndMappedInTheBandsOfATable(string split)
    {
        File.WriteAllText(_hsi["bands.csv"], "class,600,850,1100\na,0.1,0.2,0.3");
        new ClassMap([.. Ids(_hsi.Truth).Select((id, pixel) => pixel % 2 * id)], Height, Width).Save(_hsi["half.hdr"]);

        string output =
            _hsi.Succeed($"evaluate {Inputs} {split} --method med --resample-to ./bands.csv --report ./r.html");

        Assert.Contains("3 of 3 features used", output);
        Assert.Contains(_hsi.Truth.Legend[^1].Name, output);
        Assert.Contains("Errors in red", File.ReadAllText(_hsi["r.html"]));
    }

    [Theory]
    [InlineData("--resample-to ./target.hdr", "1200")]
    [InlineData("--resample-to ./target.hdr", "--exclude-target-bands")]
    [InlineData("--resample-to ./target.hdr --exclude-target-bands 7", "--exclude-target-bands names band 7")]
    [InlineData("--resample-to ./target.hdr --smooth", "cannot be used with --smooth")]
    [InlineData("--resample-to ./truth.hdr", "needs wavelengths")]
    [InlineData("--exclude-target-bands 6", "needs --resample-to")]
    public void AMistakeNamesItsCause(string flags, string expected)
    {
        (int exitCode, _, string error) = _hsi.Run($"{Library} {flags}");

        Assert.NotEqual(0, exitCode);
        Assert.Contains(expected, error);
        Assert.False(File.Exists(_hsi["m.zip"]));
    }

    private static float Reflectance(int id, double nanometres) => (float)(0.5 + 0.3 * Math.Sin(nanometres / 90 + id));
}
