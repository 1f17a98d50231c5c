namespace Hsi.ML.Trainers;

/// <summary>Where the prototypes of an LVQ classifier start.</summary>
public enum PrototypeStart
{
    /// <summary>At the k-means centres of each class.</summary>
    KMeans = 0,

    /// <summary>At random in the middle fifth of each feature's range, as in the paper.</summary>
    Centre = 1,
}

/// <summary>The distance that the conscience of GRLVQI biases.</summary>
public enum ConscienceDistance
{
    /// <summary>The model's own distance, in which each feature counts by its relevance.</summary>
    Weighted = 0,

    /// <summary>The squared Euclidean distance, as in equation 22 of the paper.</summary>
    Unweighted = 1,
}

/// <summary>One stage of an LVQ learning schedule (Mendenhall and Merényi, 2008, table II).</summary>
/// <param name="Steps">How many training rows are presented.</param>
/// <param name="PrototypeRate">The learning rate of the nearest prototype of the row's own class.</param>
/// <param name="RivalRate">The learning rate of the nearest prototype of another class.</param>
/// <param name="RelevanceRate">The learning rate of the relevances.</param>
/// <param name="ConscienceStrength">γ: how far the conscience favours prototypes that seldom win.</param>
/// <param name="ConscienceRate">β: how fast the winning frequencies follow the latest winners.</param>
public sealed record LvqStage(
    int Steps,
    float PrototypeRate,
    float RivalRate,
    float RelevanceRate,
    float ConscienceStrength,
    float ConscienceRate);

/// <summary>The settings that LVQ2.1, GLVQ, GRLVQ and GRLVQI share.</summary>
public abstract class LvqOptions : TrainerOptions
{
    private float? _defaultFinalTau;

    private protected LvqOptions()
    {
    }

    /// <summary>
    /// The number of prototypes of every class. By default it grows with the square root of the class's size.
    /// A class never gets more prototypes than it has training rows.
    /// </summary>
    public int? PrototypesPerClass { get; set; }

    /// <summary>The number of prototypes of particular classes, by their label as text.</summary>
    public IReadOnlyDictionary<string, int>? PrototypeCounts { get; set; }

    /// <summary>
    /// Shares about this many prototypes among the classes, by how many units of a self-organising map each one holds.
    /// </summary>
    public int? PrototypesFromSom { get; set; }

    /// <summary>Where the prototypes start.</summary>
    public PrototypeStart Start { get; set; }

    /// <summary>
    /// τ: the slope of the sigmoid on the misclassification measure. Larger heeds only rows near a border.
    /// </summary>
    public float Tau
    {
        get;
        set
        {
            field = value;
            _defaultFinalTau = null;
        }
    } = 10;

    /// <summary>
    /// The τ at the end of learning. When set, τ moves there from <see cref="Tau"/> by a constant factor, so that a
    /// larger value narrows attention to the borders as they settle.
    /// </summary>
    public float? FinalTau
    {
        get => field ?? _defaultFinalTau;
        set
        {
            field = value;
            _defaultFinalTau = null;
        }
    }

    /// <summary>
    /// The stages of learning. By default the rates decay over a number of steps that suits the data.
    /// </summary>
    public IReadOnlyList<LvqStage>? Schedule { get; set; }

    /// <summary>
    /// Takes the schedule's rates and conscience as relative to the data's typical distance and number of relevant
    /// features, so one schedule serves any sensor. When false they are used as they stand, as in the paper.
    /// </summary>
    public bool ScaleScheduleToData { get; set; } = true;

    /// <summary>
    /// How rows are drawn for learning: 0 draws every row equally often, which favours overall accuracy, and 1 every
    /// class, which favours average accuracy.
    /// </summary>
    public double ClassBalance { get; set; } = 0.3;

    /// <summary>
    /// Keeps the model as it was at each point of <see cref="LvqModel.History"/>, for
    /// <see cref="LvqCatalog.GetSnapshots"/>. It does not change what is learned.
    /// </summary>
    public bool KeepSnapshots { get; set; }

    internal abstract LvqVariant Variant { get; }

    /// <summary>
    /// Five prototypes per class, started in the centre, and the paper's four stages of 400,000 steps.
    /// </summary>
    private protected static TOptions AsInPaper<TOptions>(TOptions options)
        where TOptions : LvqOptions
    {
        options.PrototypesPerClass = 5;
        options.Start = PrototypeStart.Centre;
        options.Tau = 1;
        options.FinalTau = null;
        options.ScaleScheduleToData = false;
        options.ClassBalance = 0;
        options.Schedule =
        [
            new(400_000, 0.025f, 0.025f, 0.005f, 2, 0.35f),
            new(400_000, 0.0125f, 0.0125f, 0.0025f, 2, 0.3f),
            new(400_000, 0.005f, 0.005f, 0.001f, 2, 0.225f),
            new(400_000, 0.0025f, 0.0025f, 0.0005f, 2, 0.125f),
        ];
        return options;
    }

    /// <summary>Lets τ grow, until the user sets either end.</summary>
    private protected void GrowTauTo(float finalTau) => _defaultFinalTau = finalTau;

    private protected override void Validate()
    {
        base.Validate();
        Schedule = Schedule?.ToArray();
        PrototypeCounts = PrototypeCounts?.ToDictionary();
        Require(PrototypesPerClass is null or >= 1, nameof(PrototypesPerClass), "at least 1");
        Require(PrototypeCounts?.Values.All(count => count >= 1) ?? true, nameof(PrototypeCounts), "at least 1 each");
        Require(PrototypesFromSom is null or >= 1, nameof(PrototypesFromSom), "at least 1");
        Require(
            PrototypesFromSom is null || PrototypesPerClass is null,
            nameof(PrototypesFromSom),
            "left unset when PrototypesPerClass is set");
        Require(Enum.IsDefined(Start), nameof(Start), "KMeans or Centre");
        Require(Tau is > 0 and < float.PositiveInfinity, nameof(Tau), "positive");
        Require(FinalTau is null or (> 0 and < float.PositiveInfinity), nameof(FinalTau), "positive");
        Require(ClassBalance is >= 0 and <= 1, nameof(ClassBalance), "from 0 to 1");
        Require(
            Schedule is null || (Schedule.Count > 0 && Schedule.All(IsValid)),
            nameof(Schedule),
            "one or more stages of positive steps and finite rates from 0, with conscience rates up to 1");
    }

    private static bool IsValid(LvqStage stage) =>
        stage is { Steps: > 0, ConscienceRate: >= 0 and <= 1 } &&
        new[] { stage.PrototypeRate, stage.RivalRate, stage.RelevanceRate, stage.ConscienceStrength }
            .All(rate => rate is >= 0 and < float.PositiveInfinity);
}

/// <summary>What sets the members of the LVQ family apart.</summary>
internal readonly record struct LvqVariant(
    bool LearnsRelevances,
    bool ConditionalUpdate = false,
    bool Conscience = false,
    ConscienceDistance ConscienceDistance = ConscienceDistance.Weighted,
    bool ReseatsIdlePrototypes = false,
    float Sparsity = 0,
    float? Window = null);
