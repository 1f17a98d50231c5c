using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>One prototype of an LVQ classifier.</summary>
/// <param name="ClassIndex">Its class's slot in the score.</param>
/// <param name="Values">Its position, in the units of the input features.</param>
/// <param name="Wins">
/// The training rows of its class for which it is the class's nearest prototype; 0 if unused.
/// </param>
public sealed record LvqPrototype(int ClassIndex, IReadOnlyList<float> Values, int Wins);

/// <summary>A point on an LVQ classifier's learning curve.</summary>
/// <param name="Steps">The rows presented so far.</param>
/// <param name="ErrorRate">The share of those presented since the last point that were misclassified.</param>
public readonly record struct LvqProgress(long Steps, double ErrorRate);

/// <summary>
/// Labelled prototypes under a weighted distance Σ λᵢ (sᵢ(xᵢ − wᵢ))², where sᵢ scales feature i's
/// training range to one and λᵢ is its relevance. A spectrum goes to the class of the nearest prototype.
/// </summary>
[SavedAs("Lvq", 1)]
public sealed class LvqModel : ClassifierModel
{
    private readonly float[] _scales, _relevances;
    private readonly RowMatrix<float> _prototypes;
    private readonly NearestPrototype _nearest;

    internal LvqModel(
        int classCount,
        float[] scales,
        float[] relevances,
        RowMatrix<float> prototypes,
        int[] classes,
        int[] wins,
        IEnumerable<LvqProgress> history)
    {
        Invariant.Require(scales.Length == prototypes.Columns && relevances.Length == scales.Length);
        Invariant.Require(wins.Length == prototypes.Rows && relevances.All(relevance => relevance >= 0));
        ClassCount = classCount;
        History = [.. history];
        _scales = scales;
        _relevances = relevances;
        _prototypes = prototypes;
        _nearest = new NearestPrototype(prototypes, classes, classCount, DistanceScales);
        Prototypes = [.. prototypes.ToLists().Select((values, i) => new LvqPrototype(classes[i], values, wins[i]))];
    }

    internal LvqModel(ModelReader reader)
        : this(
            reader.ReadSize(),
            reader.ReadSingles(),
            reader.ReadSingles(),
            reader.ReadSingleMatrix(),
            reader.ReadInt32s(),
            reader.ReadInt32s(),
            reader.ReadList(() => new LvqProgress((long)reader.ReadDouble(), reader.ReadDouble())))
    {
    }

    /// <inheritdoc/>
    public override int InputSize => _relevances.Length;

    /// <inheritdoc/>
    public override int ClassCount { get; }

    /// <summary>
    /// The relevance λ of each feature. They are not negative and sum to one; for GLVQ and LVQ2.1 they are equal.
    /// </summary>
    public IReadOnlyList<float> Relevances => _relevances.AsReadOnly();

    /// <summary>The factor s that scales each feature's training range to one; zero for a constant feature.</summary>
    public IReadOnlyList<float> FeatureScales => _scales.AsReadOnly();

    /// <summary>The prototypes, class by class.</summary>
    public IReadOnlyList<LvqPrototype> Prototypes { get; }

    /// <summary>The learning curve.</summary>
    public IReadOnlyList<LvqProgress> History { get; }

    /// <summary>The model at each point of the history, if they were kept. They are not saved.</summary>
    internal IReadOnlyList<LvqModel> Snapshots { get; init; } = [];

    /// <summary>The factors s·√λ, under which the model's distance is the Euclidean one.</summary>
    internal float[] DistanceScales =>
        [.. _scales.Zip(_relevances, (scale, relevance) => scale * MathF.Sqrt(relevance))];

    internal override BlockFunction CreateFunction(int maximumRows) => _nearest.CreateFunction(maximumRows);

    internal override string Export(OnnxGraph graph, string input) => _nearest.Export(graph, input);

    internal override void Save(ModelWriter writer)
    {
        writer.Write(ClassCount);
        writer.Write(_scales);
        writer.Write(_relevances);
        writer.Write(_prototypes);
        writer.Write(Prototypes, prototype => writer.Write(prototype.ClassIndex));
        writer.Write(Prototypes, prototype => writer.Write(prototype.Wins));
        writer.Write(History, point =>
        {
            writer.Write((double)point.Steps);
            writer.Write(point.ErrorRate);
        });
    }
}
