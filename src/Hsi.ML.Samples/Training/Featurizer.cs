namespace Hsi.ML.Samples.Training;

/// <summary>A value of <c>--features</c>: a stage between a method's preprocessing and its trainer.</summary>
internal sealed record Featurizer(string Name, Stage Stage)
{
    public static IReadOnlyList<Featurizer> All { get; } =
    [
        new("dtcwt", fit => fit.ML.Transforms.FeaturizeDtcwt("Features")),
        new("dwt", fit => fit.ML.Transforms.FeaturizeDwt("Features")),
    ];

    public override string ToString() => Name;
}
