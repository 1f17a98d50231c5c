namespace Hsi.ML.Trainers;

/// <summary>Where the prior probabilities of the classes come from.</summary>
public enum ClassPriors
{
    /// <summary>Each class's share of the training rows, or of their weight.</summary>
    Empirical = 0,

    /// <summary>The same for every class.</summary>
    Equal = 1,
}

/// <summary>The settings that the Gaussian classifiers share.</summary>
public abstract class GaussianOptions : TrainerOptions
{
    private protected GaussianOptions()
    {
    }

    /// <summary>Where the priors come from, unless they are given.</summary>
    public ClassPriors Priors { get; set; }

    /// <summary>A positive weight for every class, by its label as text. They are scaled to sum to one.</summary>
    public IReadOnlyDictionary<string, double>? GivenPriors { get; set; }

    /// <summary>The covariance structures that BIC chooses among; by default, all six.</summary>
    public IReadOnlyList<CovarianceStructure> Structures { get; set; } = Enum.GetValues<CovarianceStructure>();

    /// <summary>
    /// Every covariance is estimated as if it had this many extra rows with the covariance pooled over all classes.
    /// That lets a class of one row train.
    /// </summary>
    public double PooledRows { get; set; } = 8;

    /// <summary>
    /// Keeps out of the BIC table any candidate with too few rows to make its covariances invertible. Set it when
    /// <see cref="PooledRows"/> is small: such a candidate then has a huge likelihood, and would win.
    /// </summary>
    public bool SkipSingularCovariances { get; set; }

    /// <summary>
    /// A larger class's Gaussians are fitted to this many of its rows, evenly spaced, which bounds the memory. The
    /// priors and the pooled covariance still come from all rows.
    /// </summary>
    public int MaximumExamplesPerClass { get; set; } = 20_000;

    /// <summary>The paper draws on no other class; a trace of the pooled covariance only keeps it invertible.</summary>
    private protected static TOptions AsInPaper<TOptions>(TOptions options)
        where TOptions : GaussianOptions
    {
        options.PooledRows = 0.01;
        options.SkipSingularCovariances = true;
        return options;
    }

    private protected override void Validate()
    {
        base.Validate();
        GivenPriors = GivenPriors?.ToDictionary();
        Require(
            Structures is { Count: > 0 } && Structures.All(Enum.IsDefined),
            nameof(Structures),
            "one or more structures");
        Structures = [.. Structures.Distinct()];
        Require(Enum.IsDefined(Priors), nameof(Priors), "Empirical or Equal");
        Require(
            GivenPriors?.Values.All(prior => prior is > 0 and < double.PositiveInfinity) ?? true,
            nameof(GivenPriors),
            "positive");
        Require(GivenPriors is null || !Balance, nameof(GivenPriors), "left out when the classes are balanced");
        Require(PooledRows is > 0 and < double.PositiveInfinity, nameof(PooledRows), "positive");
        Require(MaximumExamplesPerClass >= 2, nameof(MaximumExamplesPerClass), "at least 2");
    }
}
