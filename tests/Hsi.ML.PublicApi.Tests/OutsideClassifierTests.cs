using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace Hsi.ML.PublicApi.Tests;

public class OutsideClassifierTests
{
    private const int Count = 600;

    private static readonly int[] Truth = [.. Enumerable.Range(0, Count).Select(pixel => 1 + pixel % 2)];

    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void ItsScoresAreCalibrated()
    {
        IDataView scored = Fit(new()).Transform(Rows(Simulate(seed: 2)));

        double accuracy = _ml.MulticlassClassification.AssessAccuracy(scored).OverallAccuracy;
        Assert.InRange(accuracy, 0.7, 0.95);
        Assert.Equal(accuracy, scored.GetColumn<float[]>("Score").Average(scores => scores.Max()), 0.06);
    }

    [Fact]
    public void ItIsSavedAndLoadedWithItsLayoutBandsAndRejection()
    {
        ITransformer fitted = Fit(new() { RejectionThreshold = 0.01 });
        using var file = new MemoryStream();
        _ml.Model.Save(fitted, null, file);
        var loaded = new TrainedModel(new MLContext().Model.Load(file, out _));

        Assert.Equal(3, Assert.IsType<SpectralPredictionTransformer<MedianModel>>(loaded.Stages[^1])
            .Model.LoadedFromLayout);
        IDataView rows = Rows(Simulate(seed: 2));
        Assert.Equal(
            fitted.Transform(rows).GetColumn<float[]>("Score"),
            loaded.Transformer.Transform(rows).GetColumn<float[]>("Score"));

        Scene reversed = Scene.FromPixels([6, 5, 5, 6, 90, 90], 1, 3, 2, [800, 500]);
        ClassMap map = _ml.MulticlassClassification.ClassifyScene(loaded, reversed);
        Assert.Equal([1, 2, 0], [map[0, 0], map[0, 1], map[0, 2]]);
    }

    [Fact]
    public void WeightsAreRefusedUnlessItHeedsThem() => Assert.Contains(
        "MedianTrainer takes no weights",
        Assert.Throws<InvalidOperationException>(() => Fit(new() { Balance = true })).Message);

    [Fact]
    public void ItSeesTheWeightsOfBalancedClasses()
    {
        var trainer = new Weigher(_ml, new() { Balance = true, ScoreSharpness = 1 });
        var labels = new ClassMap([.. Enumerable.Range(0, Count).Select(pixel => pixel < 100 ? 1 : 2)], 1, Count);
        _ml.Transforms.Conversion.MapValueToKey("Label").Append(trainer)
            .Fit(_ml.Data.LoadLabeledPixels(Simulate(seed: 1), labels));

        Assert.Equal([3, 0.6], trainer.Weights);
    }

    [Fact]
    public void ItIsExportedToOnnxWithItsRejection()
    {
        ITransformer fitted = Fit(new() { RejectionThreshold = 0.05 });
        IDataView rows = Rows(Simulate(seed: 2));
        using var file = new MemoryStream();
        _ml.Model.ConvertToOnnx(new TrainedModel(fitted).Stages[^1], rows, file, "PredictedLabel");

        using var session = new InferenceSession(file.ToArray());
        float[] pixels = [.. rows.GetColumn<float[]>("Features").SelectMany(row => row)];
        using var outputs = session.Run(
            [NamedOnnxValue.CreateFromTensor("Features", new DenseTensor<float>(pixels, [Count, 2]))]);

        uint[] expected = [.. fitted.Transform(rows).GetColumn<uint>("PredictedLabel")];
        Assert.Equal([0u, 1u, 2u], expected.Distinct().Order());
        Assert.Equal(expected, outputs[0].AsEnumerable<uint>());
    }

    private static Scene Simulate(int seed)
    {
        var random = new Random(seed);
        float Noise() => 2 * (random.NextSingle() - random.NextSingle());
        float[] pixels = [.. Truth.SelectMany(id => new[] { 4 + id + Noise(), 7 - id + Noise() })];
        return Scene.FromPixels(pixels, 1, Count, 2, [500, 800]);
    }

    private IDataView Rows(Scene scene) => _ml.Data.LoadLabeledPixels(scene, new ClassMap(Truth, 1, Count));

    private ITransformer Fit(CustomTrainerOptions options) => _ml.Transforms.Conversion.MapValueToKey("Label")
        .Append(new MedianTrainer(_ml.MulticlassClassification.Trainers, options))
        .Fit(Rows(Simulate(seed: 1)));

    private sealed class Weigher(MLContext ml, CustomTrainerOptions options)
        : CustomTrainer<MedianModel>(ml.MulticlassClassification.Trainers, options)
    {
        public double[] Weights { get; private set; } = [];

        protected override bool SupportsWeights => true;

        protected override MedianModel Train(LabeledRows rows, TrainingContext context)
        {
            Weights = [.. Enumerable.Range(0, rows.Count).Select(rows.GetWeight).Distinct()];
            return new MedianModel(2, [[0, 0], [1, 1]]);
        }
    }
}
