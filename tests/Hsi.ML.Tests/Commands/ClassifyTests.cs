using Hsi.ML.Scenes;
using Hsi.ML.Tests.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

public sealed class ClassifyTests : IDisposable
{
    private const string Classify = "classify --model ./m.zip --data ./scene.hdr --output";

    private readonly Workspace _hsi = new();

    public void Dispose() => _hsi.Dispose();

    [Fact]
    public void TheModelBringsItsBandsAndItsFilter()
    {
        _hsi.Succeed($"train {Inputs} --method med --smooth --exclude-bands 3-4,16 --model ./m.zip");

        (_, string output, string notes) = _hsi.Run($"{Classify} ./a.tif");
        _hsi.Succeed($"{Classify} ./b.hdr --exclude-bands 3,4,16 --smooth");

        Assert.Contains("Leaving out 3 of the bands", notes);
        Assert.Contains("Smoothing the spectra", output);
        Assert.Equal(Ids(ClassMap.Open(_hsi["b.hdr"])), Ids(ClassMap.Open(_hsi["a.tif"])));
    }

    [Fact]
    public void TheConfidenceIsTheTopScoreAndThePictureIsTheMap()
    {
        _hsi.Succeed($"train {Inputs} --method med --model ./m.zip");
        _hsi.Succeed($"{Classify} ./map.png --confidence ./c.tif");

        var ml = new MLContext();
        TrainedModel model = ml.Model.Open(_hsi["m.zip"]);
        Assert.Equal(
            model.Transformer.Transform(ml.Data.LoadScene(_hsi.Scene)).Vectors("Score").Select(scores => scores.Max()),
            EnviFixture.ReadAll(Scene.Open(_hsi["c.tif"])),
            (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(
            Picture.ColoursOf(ml.MulticlassClassification.ClassifyScene(model, _hsi.Scene)),
            new Picture(_hsi["map.png"]).ReadMap());
    }

    [Fact]
    public void BandNumbersAloneDoNotExcuseALargerSensor()
    {
        var random = new Random(1);
        void Save(string name, int bands) => Scene.FromPixels(
            [.. Enumerable.Range(0, Height * Width * bands).Select(_ => random.NextSingle())], Height, Width, bands)
            .Save(_hsi[name]);
        Save("scene.hdr", bands: 5);
        Save("larger.hdr", bands: 9);
        _hsi.Succeed($"train {Inputs} --method med --exclude-bands 5 --model ./m.zip");

        _hsi.Succeed($"{Classify} ./map.csv");
        Assert.Contains(
            "trained on 4 bands, but the data gives 9",
            _hsi.Run("classify --model ./m.zip --data ./larger.hdr --output ./map.csv").Error);
    }

    [Theory]
    [InlineData("--majority 2")]
    [InlineData("--smooth")]
    public void SpatialFlagsMakeTheMapLessSpeckled(string flag)
    {
        int CountChanges(string flags)
        {
            _hsi.Succeed($"{Classify} ./map.hdr {flags}");
            int[] ids = Ids(ClassMap.Open(_hsi["map.hdr"]));
            return ids.Zip(ids.Skip(1)).Count(pair => pair.First != pair.Second);
        }

        _hsi.Succeed($"train {Inputs} --method med --model ./m.zip");
        Assert.True(CountChanges(flag) < CountChanges("--majority 0"));
    }

    [Fact]
    public void ATableWithTextLabelsServesEveryCommand()
    {
        File.WriteAllLines(_hsi["t.csv"], ["kind,400,500,600,700", .. Enumerable.Range(10, 12)
            .Select(i => i % 2 == 0 ? $"=1+1,9.{i},1.{i},1.5,1.5" : $"\"a, b\",1.{i},9.{i},1.5,1.5")]);
        File.WriteAllLines(_hsi["new.csv"], ["400,500,600,700", "1.5,9.5,1.5,1.5", "9.5,1.5,1.5,1.5"]);
        const string Table = "--data ./t.csv --label-column kind --method med";

        Assert.Equal(12, (int)_hsi.Json("info ./t.csv")["lines"]!);
        Assert.Equal(1, (double)_hsi.Json($"evaluate {Table} --report ./r.html")["overallAccuracy"]!);
        Assert.Contains("needs a scene", _hsi.Run($"evaluate {Table} --blocks 4").Error);
        _hsi.Succeed($"train {Table} --exclude-bands 3 --model ./m.zip");
        _hsi.Succeed("classify --model ./m.zip --data ./new.csv --output ./out.csv");

        string[] lines = File.ReadAllLines(_hsi["out.csv"]);
        Assert.Contains(",\"a, b\",", lines[1]);
        Assert.Contains(",'=1+1,", lines[2]);
    }
}
