using System.Collections.Concurrent;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Contract;

/// <summary>An estimator under test. Its kind follows from its options, so that none can be exempted by name.</summary>
public sealed record EstimatorCase(
    string Name, Type OptionsType, Func<MLContext, EstimatorOptions, IEstimator<ITransformer>> Factory)
{
    public static readonly Spectra Training = Spectra.Separable([20, 20, 20]);

    // More than one block of rows, and not a whole number of tiles.
    public static readonly Spectra Unseen = Spectra.Separable([35, 34, 34], seed: 2);

    private static readonly ConcurrentDictionary<string, Lazy<ITransformer>> Models = [];

    /// <summary>False if fitting needs only the schema.</summary>
    public bool ReadsRows { get; init; } = true;

    /// <summary>Fewer bands than this must be refused clearly.</summary>
    public int MinimumBands { get; init; } = 1;

    public bool IsTransform => OptionsType.IsAssignableTo(typeof(TransformOptions));

    public bool IsClassifier => OptionsType.IsAssignableTo(typeof(TrainerOptions));

    public bool IsSupervised => OptionsType.GetProperty("LabelColumnName") is not null;

    public string Output => IsTransform ? "Features" : "Score";

    /// <summary>The model of <see cref="Training"/>, shared by the tests that only apply one.</summary>
    public ITransformer Model => Models.GetOrAdd(Name, _ => new(() => Fit(Training))).Value;

    private Action<EstimatorOptions> Settings { get; init; }

    /// <summary>A second case of one estimator, with other settings, needs a <paramref name="variant"/>.</summary>
    public static EstimatorCase Of<TOptions>(
        Func<MLContext, TOptions, IEstimator<ITransformer>> create,
        Action<TOptions> settings = null,
        string variant = "")
        where TOptions : EstimatorOptions, new() =>
        new(typeof(TOptions).DeclaringType.Name + variant, typeof(TOptions), (ml, o) => create(ml, (TOptions)o))
        {
            Settings = options => settings?.Invoke((TOptions)options),
        };

    public IEstimator<ITransformer> Create(MLContext ml, Action<EstimatorOptions> configure = null)
    {
        var options = (EstimatorOptions)Activator.CreateInstance(OptionsType);
        Settings(options);
        configure?.Invoke(options);
        return Factory(ml, options);
    }

    /// <summary>The estimator, followed where it is no classifier by one that reads its output.</summary>
    public IEstimator<ITransformer> CreateClassifier(MLContext ml) => IsClassifier
        ? Create(ml)
        : Create(ml).Append(ml.Transforms.CopyColumns("Features", Output))
            .Append(ml.MulticlassClassification.Trainers.MinimumDistance());

    public ITransformer Fit(Spectra rows, Action<EstimatorOptions> configure = null) =>
        Create(new MLContext(0), configure).Fit(rows);

    public float[][] Apply(ITransformer model, Spectra rows) => model.Transform(rows).Vectors(Output);
}
