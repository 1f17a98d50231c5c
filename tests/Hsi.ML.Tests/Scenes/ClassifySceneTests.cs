using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Scenes;

public sealed class ClassifySceneTests : IDisposable
{
    // Large enough for several blocks.
    private const int Lines = 90, Samples = 100, Bands = 200;

    private static readonly int[] ClassIds = [7, 2, 11];
    private static readonly int[] Classes = new Random(1).GetItems([0, 1, 2], Lines * Samples);
    private static readonly int[] Expected = [.. Classes.Select((c, pixel) => pixel % 97 == 5 ? 0 : ClassIds[c])];
    private static readonly Scene Scene = CreateScene();

    private readonly MLContext _ml = new(seed: 0);
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ALoadedModelKeepsTheIdsOfItsLabels(int threads)
    {
        _ml.Model.Save(Train(ClassIds), null, _folder["model.zip"]);
        ITransformer model = _ml.Model.Load(_folder["model.zip"], out _);
        List<double> progress = [];

        ClassMap map = _ml.MulticlassClassification.ClassifyScene(
            model, Scene, new ClassifySceneOptions { NumberOfThreads = threads, Progress = new Relay(progress.Add) });

        Assert.Equal(Expected, map.Ids.ToArray());
        Assert.Equal(Enumerable.Range(1, 15).Select(block => block / 15.0), progress);
    }

    [Fact]
    public void FloatLabelsAreIds() =>
        Assert.Equal(Expected, _ml.MulticlassClassification.ClassifyScene(Train([7f, 2, 11]), Scene).Ids.ToArray());

    [Fact]
    public void TextAndZeroBasedLabelsBecomeNames()
    {
        AssertNamed(Train(["oats", "wood", "hay"]), ["oats", "wood", "hay"]);
        AssertNamed(Train([2, 0, 1]), ["2", "0", "1"]);

        void AssertNamed(ITransformer model, string[] names)
        {
            ClassMap map = _ml.MulticlassClassification.ClassifyScene(model, Scene);
            Assert.Equal(names, map.Legend.Select(entry => entry.Name));
            Assert.Equal(Expected.Select(id => Array.IndexOf(ClassIds, id) + 1), map.Ids.ToArray());
        }
    }

    [Fact]
    public void AStreamedMapMatchesItsSummary()
    {
        var options = new ClassifySceneOptions { Legend = new([new(7, "Oats")]) };
        ClassificationSummary summary =
            _ml.MulticlassClassification.ClassifyScene(Train(ClassIds), Scene, _folder["map.hdr"], options);
        ClassMap map = ClassMap.Open(_folder["map.hdr"]);

        Assert.Equal(Expected, map.Ids.ToArray());
        Assert.Equal(["Class 2", "Oats", "Class 11"], map.Legend.Select(entry => entry.Name));
        Assert.Equal(Expected.Count(id => id == 0), summary.UnclassifiedCount);
        Assert.All(ClassIds, id => Assert.Equal(Expected.Count(other => other == id), summary.PixelCounts[id]));
    }

    [Fact]
    public void CancellingKeepsTheOldOutput()
    {
        new ClassMap([5], 1, 1).Save(_folder["map.hdr"]);
        using var source = new CancellationTokenSource();
        var cancelAtOnce = new Relay(_ => source.Cancel());
        var options = new ClassifySceneOptions { CancellationToken = source.Token, Progress = cancelAtOnce };

        Assert.Throws<OperationCanceledException>(
            () => _ml.MulticlassClassification.ClassifyScene(Train(ClassIds), Scene, _folder["map.hdr"], options));
        Assert.Equal(5, ClassMap.Open(_folder["map.hdr"])[0, 0]);
        Assert.Equal(2, Directory.GetFiles(_folder.Root).Length);
    }

    [Fact]
    public void TheSceneIsNeverOverwritten()
    {
        string path = EnviFixture.WriteLine(_folder, Bands, new float[Bands]);
        Assert.Throws<ArgumentException>(
            () => _ml.MulticlassClassification.ClassifyScene(Train(ClassIds), Scene.Open(path), path));
        Assert.Equal(Bands, Scene.Open(path).Bands);
    }

    [Fact]
    public void AnotherBandCountGivesBothNumbers()
    {
        Scene other = Scene.FromPixels(new float[33], 1, 1, 33);
        string message = Assert.Throws<ArgumentException>(
            () => _ml.MulticlassClassification.ClassifyScene(Train(ClassIds), other)).Message;
        Assert.Contains("33", message);
        Assert.Contains("200", message);
    }

    private static float[] Spectrum(int index) => [.. Enumerable.Range(0, Bands).Select(b => b == index ? 1f : 0)];

    private static Scene CreateScene()
    {
        float[] values = [.. Classes.SelectMany(Spectrum)];
        for (int pixel = 5; pixel < Classes.Length; pixel += 97)
            values[pixel * Bands + 50] = float.NaN;
        return Scene.FromPixels(values, Lines, Samples, Bands);
    }

    // Naive Bayes gives finite scores for NaN, so only the classifier's own check can leave those pixels out.
    private ITransformer Train<T>(T[] labels) => _ml.Transforms.Conversion.MapValueToKey("Label")
        .Append(_ml.MulticlassClassification.Trainers.NaiveBayes())
        .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
        .Fit(_ml.Data.LoadFromEnumerable(labels.Select((l, i) => new Row<T> { Label = l, Features = Spectrum(i) })));

    private sealed class Row<T>
    {
        public T Label { get; set; }

        [VectorType(Bands)]
        public float[] Features { get; set; }
    }

    private sealed class Relay(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
