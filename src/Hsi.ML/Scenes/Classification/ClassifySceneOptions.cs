namespace Hsi.ML.Scenes;

/// <summary>Options for <c>ClassifyScene</c>.</summary>
public sealed class ClassifySceneOptions
{
    /// <summary>Names and colours of the classes, usually from <see cref="ClassLegend.FromSchema"/>.</summary>
    public ClassLegend? Legend { get; set; }

    /// <summary>The column from which the model reads a spectrum.</summary>
    public string FeatureColumnName { get; set; } = "Features";

    /// <summary>The most threads to use; by default one per core. The result does not depend on it.</summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Told the fraction done after each block of lines, in order and on a worker thread.</summary>
    public IProgress<double>? Progress { get; set; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>, keeping any old output.</summary>
    public CancellationToken CancellationToken { get; set; }
}
