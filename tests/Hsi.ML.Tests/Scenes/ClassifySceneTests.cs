using BitMiracle.LibTiff.Classic;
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

        ClassifySceneOptions options = new() { NumberOfThreads = threads, Progress = new ProgressRelay(progress.Add) };
        ClassMap map = _ml.MulticlassClassification.ClassifyScene(model, Scene, options);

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
        var cancelAtOnce = new ProgressRelay(_ => source.Cancel());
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

    [Theory]
    [InlineData("map.tif", "map.tif")]
    [InlineData("map.hdr", "map.img.hdr")]
    [InlineData("map.img.hdr", "map.hdr")]
    [InlineData("map.hdr", "map.HDR")]
    public void TheMapAndItsConfidenceCannotShareAFile(string map, string confidence)
    {
        var options = new ClassifySceneOptions { ConfidencePath = _folder[confidence] };

        Assert.Throws<ArgumentException>(
            () => _ml.MulticlassClassification.ClassifyScene(Train(ClassIds), Scene, _folder[map], options));
        Assert.Empty(Directory.GetFiles(_folder.Root));
    }

    [Fact]
    public void HundredsOfBandFilesClassifyAsTheirCube()
    {
        float[] values = EnviFixture.ReadAll(Scene);
        for (int band = 0; band < Bands; band++)
        {
            float[] plane = [.. Enumerable.Range(0, Lines * Samples).Select(pixel => values[pixel * Bands + band])];
            Scene.FromPixels(plane, Lines, Samples, 1).Save(_folder[$"B{band}.hdr"]);
        }

        File.WriteAllText(_folder["B1.sta"], "The statistics that ENVI leaves beside an image.");
        ClassMap map = _ml.MulticlassClassification.ClassifyScene(
            Train(ClassIds), Scene.Open(_folder["B*"]), new ClassifySceneOptions { NumberOfThreads = 4 });

        Assert.Equal(Expected, map.Ids.ToArray());
    }

    [Theory]
    [InlineData(Compression.LZW, false)]
    [InlineData(Compression.ADOBE_DEFLATE, true)]
    public void ThreadsSharingTallTiffChunksGiveTheMapOfTheCube(Compression compression, bool isTiled)
    {
        var tiff = new TiffFixture(80, Samples, Bands)
        {
            Compression = compression,
            IsTiled = isTiled,
            IsPlanar = isTiled,
            ChunkLines = 32,
        };
        Scene stored = Scene.Open(tiff.Write<ushort>(_folder["scene.tif"], SampleFormat.UINT));
        Scene cube = Scene.FromPixels(tiff.Pixels, tiff.Lines, Samples, Bands);
        IDataView examples = _ml.Data.LoadLabeledPixels(
            Scene.FromPixels(tiff.Pixels[..(3 * Bands)], 1, 3, Bands), new ClassMap(ClassIds, 1, 3));
        ITransformer model = _ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(_ml.MulticlassClassification.Trainers.MinimumDistance())
            .Fit(examples);

        _ml.MulticlassClassification.ClassifyScene(
            model, stored, _folder["map.tif"], new ClassifySceneOptions { NumberOfThreads = 8 });

        int[] expected = _ml.MulticlassClassification.ClassifyScene(model, cube).Ids.ToArray();
        Assert.Equal(ClassIds.Order(), expected.Distinct().Order());
        Assert.Equal(expected, ClassMap.Open(_folder["map.tif"]).Ids.ToArray());
    }

    [Fact]
    public void SmoothedLogarithmsKeepTheirOrder()
    {
        ITransformer model = Train(ClassIds);
        Scene scene = Scene.FromPixels([.. Spectrum(2), .. Spectrum(2)], 1, 2, Bands);
        IDataView scored = model.Transform(_ml.Data.LoadLabeledPixels(scene, new ClassMap([11, 11], 1, 2)));

        IDataView smoothed = _ml.MulticlassClassification.SmoothScores(model, scene, scored, new GuidedFilter());

        Assert.Equal(1, _ml.MulticlassClassification.AssessAccuracy(smoothed).OverallAccuracy);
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
}
