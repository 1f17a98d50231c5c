using System.Text.Json;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using Xunit.Abstractions;

namespace Hsi.ML.Tests.Commands;

public sealed class ExportTests(ITestOutputHelper log) : IDisposable
{
    private readonly Workspace _work = new();
    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void TheGraphDescribesItselfAndLeavesMissingPixelsUnclassified()
    {
        _work.Succeed($"train {Workspace.Inputs} --method alsm --exclude-bands 2 --model ./model.zip");
        _work.SaveScene("holed.hdr", pixels =>
        {
            pixels[5] = float.NaN;
            Array.Clear(pixels, 2 * Workspace.Bands, Workspace.Bands);
        });

        Assert.Equal(1, Agreement(_work["model.zip"], _work["holed.hdr"]));
        using var session = new InferenceSession(_work["model.onnx"]);
        Assert.Equal(["Features"], session.InputNames);
        Assert.Equal(["Score", "PredictedLabel"], session.OutputNames);
        Assert.Contains(Workspace.AwkwardName, Read<string>(session, "class_names"));
        Assert.Equal(Workspace.Bands - 1, Read<double>(session, "wavelengths_nm").Length);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("reject")]
    [InlineData("excluded")]
    public void AModelOfTheFirstReleaseIsExported(string name) =>
        Assert.Equal(1, Agreement(Fixture($"{name}.v1.zip"), Fixture("scene.tif")));

    [Fact]
    public void AModelOfMLNetsOwnStagesIsExported()
    {
        SaveMLNetModel(_ml.Transforms.NormalizeMeanVariance("Features"));

        Assert.Equal(1, Agreement(_work["model.zip"], _work["scene.hdr"]));
    }

    [Fact]
    public void AStageThatTheConverterWouldSkipIsRefused()
    {
        SaveMLNetModel(_ml.Transforms.NormalizeBinning("Features"));

        AssertRefused(_work["model.zip"], "NormalizingTransformer");
    }

    [Fact]
    public void ASpatialFilterIsRefused() => AssertRefused(Fixture("smooth.v1.zip"), "spatial filter");

    [RealDataTheory(RealData.PinesScene, RealData.PinesTenth)]
    [InlineData("alsm")]
    [InlineData("kernel")]
    [InlineData("grlvqi --features dtcwt")]
    [InlineData("mixture")]
    [InlineData("som")]
    public void IndianPinesIsMappedAsByClassify(string method)
    {
        string scene = RealData.File("indian_pines/scene.hdr"), labels = RealData.File("indian_pines/train10_0.hdr");
        _work.Succeed($"train --data {scene} --labels {labels} --method {method} --model ./model.zip");

        double agreement = Agreement(_work["model.zip"], scene);
        log.WriteLine($"{method} agrees on {agreement:P3} of the pixels.");
        Assert.InRange(agreement, 0.999, 1);
    }

    public void Dispose() => _work.Dispose();

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "Program", name);

    private static T[] Read<T>(InferenceSession session, string key) =>
        JsonSerializer.Deserialize<T[]>(session.ModelMetadata.CustomMetadataMap[key])!;

    private void SaveMLNetModel(IEstimator<ITransformer> normalize)
    {
        IDataView pixels = _ml.Data.LoadLabeledPixels(_work.Scene, _work.Truth);
        ITransformer model = _ml.Transforms.Conversion.MapValueToKey("Label").Append(normalize)
            .Append(_ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy())
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel")).Fit(pixels);
        _ml.Model.Save(model, pixels.Schema, _work["model.zip"]);
    }

    private void AssertRefused(string model, string words)
    {
        (int exitCode, _, string error) = _work.Run($"export --model {model} --output ./model.onnx");

        Assert.Equal(1, exitCode);
        Assert.Contains(words, error);
        Assert.False(File.Exists(_work["model.onnx"]));
    }

    // The share of pixels to which the graph, used as its metadata says, gives the class that classify gives.
    private double Agreement(string model, string scenePath)
    {
        _work.Succeed($"export --model {model} --output ./model.onnx");
        _work.Succeed($"classify --model {model} --data {scenePath} --output ./map.hdr");
        var map = ClassMap.Open(_work["map.hdr"]);
        var scene = Scene.Open(scenePath);
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        using var session = new InferenceSession(_work["model.onnx"], options);
        int[] bands = session.ModelMetadata.CustomMetadataMap.ContainsKey("band_indices")
            ? Read<int>(session, "band_indices")
            : [.. Enumerable.Range(0, scene.Bands)];
        int[] ids = [0, .. Read<string>(session, "labels").Select(int.Parse)];

        int same = 0;
        for (int line = 0; line < scene.Lines; line++)
        {
            var pixels = Enumerable.Range(0, scene.Samples).Select(sample => scene.ReadPixel(line, sample));
            float[] used = [.. pixels.SelectMany(pixel => bands.Select(band => (float)pixel[band]))];
            var features = new DenseTensor<float>(used, [scene.Samples, bands.Length]);
            using var outputs = session.Run([NamedOnnxValue.CreateFromTensor("Features", features)]);
            same += outputs[1].AsEnumerable<uint>().Where((key, sample) => ids[key] == map[line, sample]).Count();
        }

        return (double)same / (scene.Lines * scene.Samples);
    }
}
