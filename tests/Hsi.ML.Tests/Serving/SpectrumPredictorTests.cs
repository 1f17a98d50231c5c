using System.Text.Json;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Commands;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Serving;

public sealed class SpectrumPredictorTests : IDisposable
{
    private readonly Workspace _hsi = new();
    private readonly MLContext _ml = new(seed: 1);

    public void Dispose() => _hsi.Dispose();

    [Theory]
    [InlineData("med")]
    [InlineData("kernel")]
    [InlineData("alsm --reject 0.2")]
    public void ManyThreadsAgreeWithClassifySpectra(string method)
    {
        SpectrumPredictor predictor = Train(method);

        AssertAgrees(_ml.Model.Open(_hsi["m.zip"]), Rows());
        Assert.Contains(Workspace.AwkwardName, predictor.ClassNames);
    }

    [Fact]
    public void AModelWithStagesOfMLNetAgreesToo()
    {
        IDataView rows = Rows();
        ITransformer model = _ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(_ml.Transforms.NormalizeMeanVariance("Features"))
            .Append(_ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy())
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(rows);
        _ml.Model.Save(model, rows.Schema, _hsi["m.zip"]);

        AssertAgrees(_ml.Model.Open(_hsi["m.zip"]), rows);
        var error = Assert.Throws<ArgumentException>(() => _ml.Model.CreatePredictor(new TrainedModel(model)));
        Assert.Contains("training schema", error.Message);
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("reject")]
    public void AModelOfTheFirstReleaseGivesTheClassesOfItsMap(string name)
    {
        SpectrumPredictor predictor = _ml.Model.CreatePredictor(Fixture($"{name}.v1.zip"));
        Scene scene = Scene.Open(Fixture("scene.tif"));
        ClassMap map = _ml.MulticlassClassification.ClassifyScene(_ml.Model.Open(Fixture($"{name}.v1.zip")), scene);

        for (int line = 0; line < scene.Lines; line++)
        {
            for (int sample = 0; sample < scene.Samples; sample++)
                Assert.Equal($"{map[line, sample]}", predictor.Predict(Spectrum(scene, line, sample)).Label ?? "0");
        }
    }

    [Theory]
    [InlineData(float.NaN, 1, UnclassifiedReason.MissingValue)]
    [InlineData(float.PositiveInfinity, 1, UnclassifiedReason.MissingValue)]
    [InlineData(0, 0, UnclassifiedReason.AllZeros)]
    [InlineData(50_000, 1, UnclassifiedReason.Rejected)]
    public void AnUnclassifiedSpectrumHasAReasonThatJsonHolds(float first, float rest, UnclassifiedReason reason)
    {
        SpectrumPrediction prediction =
            Train("med --reject 0.01").Predict([first, .. Enumerable.Repeat(rest, Workspace.Bands - 1)]);

        Assert.StartsWith(
            $$"""{"ClassName":"Unclassified","Label":null,"Confidence":null,"Scores":[],"Reason":"{{reason}}",""",
            JsonSerializer.Serialize(prediction));
    }

    [Fact]
    public void OtherUnitsAreFlaggedAndAnotherLengthIsRefused()
    {
        SpectrumPredictor predictor = Train("med");
        float[] spectrum = Spectrum(_hsi.Scene, 3, 3);

        Assert.False(predictor.Predict(spectrum).IsFarFromTraining);
        Assert.True(predictor.Predict([.. spectrum.Select(value => value * 10_000)]).IsFarFromTraining);
        var error = Assert.Throws<ArgumentException>(() => predictor.Predict([.. spectrum, 1]));
        Assert.Contains("takes 16 bands, but the spectrum has 17", error.Message);
    }

    [Fact]
    public void ASmoothedModelIsRefused()
    {
        Assert.Contains("--smooth", Assert.Throws<ArgumentException>(() => Train("med --smooth")).Message);
        Assert.Throws<ArgumentException>(() => _ml.Model.CreatePredictor(Fixture("smooth.v1.zip")));
    }

    internal static float[] Spectrum(Scene scene, int line, int sample) =>
        Array.ConvertAll(scene.ReadPixel(line, sample), value => (float)value);

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "Program", name);

    private IDataView Rows() => _ml.Data.LoadLabeledPixels(Scene.Open(_hsi["scene.hdr"]), _hsi.Truth);

    private SpectrumPredictor Train(string method)
    {
        _hsi.Succeed($"train {Workspace.Inputs} --method {method} --model ./m.zip");
        return _ml.Model.CreatePredictor(_hsi["m.zip"]);
    }

    private void AssertAgrees(TrainedModel model, IDataView rows)
    {
        float[][] spectra = [.. rows.GetColumn<float[]>("Features")];
        float[][] expected = [.. _ml.MulticlassClassification.ClassifySpectra(model, rows).GetColumn<float[]>("Score")];
        SpectrumPredictor predictor = _ml.Model.CreatePredictor(model);
        using var start = new Barrier(8);

        SpectrumPrediction[] PredictAll()
        {
            start.SignalAndWait();
            return Array.ConvertAll(spectra, spectrum => predictor.Predict(spectrum));
        }

        Task<SpectrumPrediction[]>[] threads = [.. Enumerable.Range(0, start.ParticipantCount)
            .Select(_ => Task.Factory.StartNew(PredictAll, TaskCreationOptions.LongRunning))];
        Assert.NotEmpty(expected);
        foreach ((float[] scores, SpectrumPrediction actual) in threads.SelectMany(each => expected.Zip(each.Result)))
        {
            if (scores.Any(float.IsNaN))
            {
                Assert.Equal(UnclassifiedReason.Rejected, actual.Reason);
                continue;
            }

            int slot = Array.IndexOf(scores, scores.Max());
            Assert.Equal(model.Labels[slot], actual.Label);
            Assert.Equal(model.ClassNames[slot], actual.ClassName);
            Assert.Equal(actual.Scores[slot], actual.Confidence);
            Assert.Equal(scores, actual.Scores, (a, b) => Math.Abs(a - b) < 1e-4);
        }
    }
}
