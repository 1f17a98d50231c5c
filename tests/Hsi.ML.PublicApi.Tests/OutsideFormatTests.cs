using Hsi.ML.Models;
using Hsi.ML.Scenes;
using Hsi.ML.Scenes.Formats;
using Microsoft.ML;

namespace Hsi.ML.PublicApi.Tests;

public sealed class OutsideFormatTests : IDisposable
{
    private const string Header = "ENVI\nlines = 9\nsamples = 9\nbands = 1\ndata type = 1\n";

    private readonly string _folder = Directory.CreateTempSubdirectory("hsi-test-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void OutsideFormatServesTrainingAndMapping()
    {
        RasterFormats.Register(new DigitFormat(".digits"));
        var ml = new MLContext(0);
        var options = new InputOptions { LabelsPath = Write("labels.digits", "1 1 0\n2 2 0") };
        InputData input = ml.Data.Open(Write("scene.digits", "911 812 219\n119 128 921"), options);

        ITransformer model = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.MulticlassClassification.Trainers.MinimumDistance())
            .Fit(input.Rows);
        ClassMap map = ml.MulticlassClassification.ClassifyScene(model, input.Scene!);

        Assert.Equal([1, 1, 2, 2, 2, 1], Enumerable.Range(0, 6).Select(pixel => map[pixel / 3, pixel % 3]));
        Assert.Equal([1, 2, 8], input.Scene!.ReadPixel(1, 1));
    }

    [Fact]
    public void OrdinaryFormatIsAskedBeforeTheBuiltInOnes()
    {
        RasterFormats.Register(new DigitFormat(".digits.tif"));
        Assert.Equal("Digits", Scene.Open(Write("a.digits.tif", "12")).Format);
    }

    [Fact]
    public void FallbackGetsUnknownAndUnsupportedFilesButNotKnownOrDamagedOnes()
    {
        RasterFormats.Register(new DigitFormat(".spare", IsFallback: true));
        string path = Write("a.spare", "12");
        Assert.Equal("Digits", Scene.Open(path).Format);

        Write("a.hdr", Header + "file compression = 1");
        Assert.Equal("Digits", Scene.Open(path).Format);

        Write("a.hdr", Header.Replace('9', '1'));
        Assert.Equal("ENVI (BSQ)", Scene.Open(path).Format);

        Write("a.hdr", Header);
        Assert.Contains("has 2 bytes", Assert.Throws<InvalidDataException>(() => Scene.Open(path)).Message);
    }

    [Fact]
    public void ImpossibleDescriptionIsRefused()
    {
        RasterFormats.Register(new DigitFormat(".wrong") { BandInfo = new Bands(5) });
        var error = Assert.Throws<InvalidDataException>(() => Scene.Open(Write("a.wrong", "12")));
        Assert.Contains("It has 2 bands", error.Message);
    }

    private string Write(string name, string text)
    {
        string path = Path.Combine(_folder, name);
        File.WriteAllText(path, text);
        return path;
    }
}
