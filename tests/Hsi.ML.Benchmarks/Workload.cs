using System.Diagnostics;
using System.Runtime.InteropServices;
using Hsi.ML.Evaluation;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace Hsi.ML.Benchmarks;

/// <summary>Indian Pines at 50%, in memory, and a folder through which peers get the very same values.</summary>
internal sealed class Workload : IDisposable
{
    public const int Lines = 614, Samples = 512, Bands = 200, Pixels = Lines * Samples;

    public Workload(string folder)
    {
        IDataView labeled = ML.Data.LoadLabeledPixels(
            Path.Combine(folder, "Indian_pines_corrected.mat"), Path.Combine(folder, "Indian_pines_gt.mat"));
        DataSplit split = ML.Data.StratifiedSplit(labeled, testFraction: 0.5, seed: 0);
        ITransformer keys = ML.Transforms.Conversion
            .MapValueToKey("Label", keyOrdinality: ValueToKeyMappingEstimator.KeyOrdinality.ByValue)
            .Fit(split.TrainSet);
        Train = Apply(keys, split.TrainSet);
        Test = Apply(keys, split.TestSet);
        Normalizer = ML.Transforms.ScaleByNoise("Features")
            .Append(ML.Transforms.NormalizeUnitLength("Features"))
            .Fit(Train);

        // The test pixels are tiled to the size of a whole AVIRIS scene.
        float[] tile = [.. Test.GetColumn<float[]>("Features").SelectMany(row => row)];
        float[] cube = new float[Pixels * Bands];
        for (int i = 0; i < cube.Length; i++)
            cube[i] = tile[i % tile.Length];
        Scene = Scene.FromPixels(cube, Lines, Samples, Bands);
    }

    public MLContext ML { get; } = new(seed: 0);

    public string Folder { get; } = Directory.CreateTempSubdirectory("hsi-benchmark-").FullName;

    public IDataView Train { get; }

    public IDataView Test { get; }

    public TransformerChain<SpectralTransformer<Transforms.UnitLengthModel>> Normalizer { get; }

    public Scene Scene { get; }

    /// <summary>The least time of some runs. The first also compiles the code.</summary>
    public static double Time(Action work, int runs = 3) => Enumerable.Range(0, runs).Min(_ =>
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    });

    public IDataView Apply(ITransformer model, IDataView rows) =>
        ML.Data.Cache(model.Transform(rows), "Features", "Label");

    public double Accuracy(ITransformer model, IDataView rows) =>
        ML.MulticlassClassification.AssessAccuracy(model.Transform(rows)).OverallAccuracy;

    /// <summary>Writes the rows for a peer: single-precision features, and classes from 0 in the same type.</summary>
    public void Share(IDataView train, IDataView test)
    {
        foreach ((string name, IDataView rows) in new[] { ("train", train), ("test", test) })
        {
            Write(name, rows.GetColumn<float[]>("Features").SelectMany(row => row));
            Write($"{name}-labels", rows.GetColumn<uint>("Label").Select(key => key - 1f));
        }
    }

    public void Write(string name, IEnumerable<float> values) =>
        File.WriteAllBytes(Path.Combine(Folder, $"{name}.f32"), MemoryMarshal.AsBytes(values.ToArray().AsSpan()));

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
