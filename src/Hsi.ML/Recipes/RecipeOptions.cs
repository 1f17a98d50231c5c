namespace Hsi.ML.Recipes;

/// <summary>The settings of a <see cref="RecipeEstimator"/>. The seed and the threads apply to every stage.</summary>
public sealed class RecipeOptions : EstimatorOptions
{
    /// <summary>
    /// One of <see cref="RecipeNames.Classifiers"/> or, for clustering, of <see cref="RecipeNames.NeuralMaps"/>, in
    /// any letter case. By default it is the first.
    /// </summary>
    public string? Method { get; set; }

    /// <summary>One of <see cref="RecipeNames.Features"/>, in place of the features that the method prefers.</summary>
    public string? Features { get; set; }

    /// <summary>Uses a classifier's published settings and preprocessing, where it has any.</summary>
    public bool AsInPaper { get; set; }

    /// <summary>Gives the classifier only the features that GRLVQI finds relevant.</summary>
    public bool SelectFeatures { get; set; }

    /// <inheritdoc cref="TrainerOptions.RejectionThreshold"/>
    public double? RejectionThreshold { get; set; }
}
