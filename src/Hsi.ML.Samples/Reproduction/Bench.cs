using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;
using Hsi.ML.Scenes;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>One seed's run of a study: it splits the scene, prepares features, fits, tests and records.</summary>
internal sealed class Bench(
    Terminal terminal,
    FitSettings fit,
    OpenedScene opened,
    OrderedDictionary<string, ResultTable> tables,
    Gallery? gallery)
{
    public MLContext ML => fit.ML;

    public MulticlassClassificationCatalog.MulticlassClassificationTrainers Trainers =>
        ML.MulticlassClassification.Trainers;

    public int Seed => fit.Seed;

    public Scene Scene => opened.Scene;

    public ClassMap Truth => opened.Truth;

    public Terminal Terminal => terminal;

    public CancellationToken CancellationToken => fit.CancellationToken;

    /// <summary>The table of this title, which the runs of all seeds share. The first run's caption is kept.</summary>
    public ResultTable Table(string title, string rowHeading, params string[] caption)
    {
        tables.TryAdd(title, new ResultTable(title, rowHeading, caption));
        return tables[title];
    }

    /// <summary>Draws a picture, but only for the first seed and only with <c>--output</c>.</summary>
    public void Figure(string fileName, Func<byte[]> drawPng) => gallery?.Add(fileName, drawPng());

    /// <summary>Draws a class map, on the same terms as <see cref="Figure"/>.</summary>
    public void Map(string fileName, Func<ClassMap> classify) => gallery?.Add(fileName, classify());

    public DataSplit Split(double trainShare) => Split(opened.Labeled, trainShare);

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
                fitted.Model, ML.MulticlassClassification.AssessAccuracy(fitted.Transform(split.TestSet)), fitted);
        });

    /// <summary>Maps the scene with a model that starts from the raw spectra, in the colours of the truth.</summary>
    public ClassMap Classify(ITransformer model)
    {
        ClassifySceneOptions options = fit.SceneOptions();
        options.Legend = Truth.Legend;
        return ML.MulticlassClassification.ClassifyScene(model, Scene, options);
    }

    public T Track<T>(string activity, Func<IProgress<double>, T> work) => terminal.Track(activity, work);
}
