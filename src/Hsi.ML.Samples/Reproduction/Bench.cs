using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;
using Hsi.ML.Scenes;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Spectre.Console;
using static Microsoft.ML.Transforms.ValueToKeyMappingEstimator;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>What every study does with its scene: split it, prepare features, fit, test and print.</summary>
internal sealed class Bench(Terminal terminal, FitSettings fit, Scene scene, IDataView labeled, string description)
{
    public MLContext ML => fit.ML;

    public MulticlassClassificationCatalog.MulticlassClassificationTrainers Trainers =>
        ML.MulticlassClassification.Trainers;

    public int Seed => fit.Seed;

    public Scene Scene => scene;

    public string Description => description;

    public CancellationToken CancellationToken => fit.CancellationToken;

    /// <summary>Opens a scene, or gives null if its files are not under the folder.</summary>
    public static Bench? Open(Terminal terminal, FitSettings fit, PublicScene wanted, string folder)
    {
        if (wanted.FindUnder(folder) is not (string data, string labels))
            return null;

        Scene scene = Scene.Open(data, new SceneOptions { ExcludedBands = wanted.ExcludedBands });
        if ((scene.Lines, scene.Samples) != wanted.Size)
        {
            terminal.Warn(
                $"'{data}' may not be {wanted.Name}: it is {scene.Lines} x {scene.Samples}, "
                + $"not {wanted.Size.Lines} x {wanted.Size.Samples}.");
        }

        IDataView pixels = fit.ML.Data.LoadLabeledPixels(scene, ClassMap.Open(labels));
        IDataView keyed = fit.ML.Transforms.Conversion
            .MapValueToKey("Label", keyOrdinality: KeyOrdinality.ByValue).Fit(pixels).Transform(pixels);
        return new Bench(terminal, fit, scene, fit.ML.Data.Cache(keyed), $"{wanted.Name}: {data} and {labels}.");
    }

    public DataSplit Split(double trainShare) => Split(labeled, trainShare);

    public DataSplit Split(IDataView rows, double trainShare) =>
        ML.Data.StratifiedSplit(rows, testFraction: 1 - trainShare, seed: fit.Seed);

    /// <summary>Fits a transform to the training pixels alone, and applies it to both sides.</summary>
    public DataSplit Apply(DataSplit split, IEstimator<ITransformer> transform)
    {
        ITransformer fitted = transform.Fit(split.TrainSet);
        return new(ML.Data.Cache(fitted.Transform(split.TrainSet)), ML.Data.Cache(fitted.Transform(split.TestSet)));
    }

    /// <summary>Scales the spectra to unit length, after equalising the bands' noise if asked.</summary>
    public DataSplit Normalize(DataSplit split, bool scaleByNoise, bool zeroMean = false)
    {
        IEstimator<ITransformer> unitLength =
            ML.Transforms.NormalizeUnitLength(new UnitLengthEstimator.Options { EnsureZeroMean = zeroMean });
        return Apply(split, scaleByNoise
            ? ML.Transforms.ScaleByNoise(Configure(new NoiseScalingEstimator.Options())).Append(unitLength)
            : unitLength);
    }

    public TOptions Configure<TOptions>(TOptions options, IProgress<double>? progress = null)
        where TOptions : EstimatorOptions
    {
        options.Seed = fit.Seed;
        options.NumberOfThreads = fit.Threads;
        options.Progress = progress;
        options.CancellationToken = CancellationToken;

        // No table shows probabilities, so the fits that would calibrate them are saved.
        if (options is TrainerOptions trainer)
            trainer.ScoreSharpness = 1;
        return options;
    }

    public Trial<TModel> Test<TOptions, TModel>(
        string activity, DataSplit split, Func<TOptions, SpectralTrainer<TModel>> trainer, TOptions options)
        where TOptions : TrainerOptions
        where TModel : ClassifierModel => Track(activity, progress =>
        {
            SpectralPredictionTransformer<TModel> fitted = trainer(Configure(options, progress)).Fit(split.TrainSet);
            return new Trial<TModel>(
                fitted.Model, ML.MulticlassClassification.AssessAccuracy(fitted.Transform(split.TestSet)));
        });

    public T Track<T>(string activity, Func<IProgress<double>, T> work) => terminal.Track(activity, work);

    public void Print(Table table, params string[] caption)
    {
        foreach (string line in caption)
            terminal.WriteLine(line);
        terminal.Write(table);
    }
}
