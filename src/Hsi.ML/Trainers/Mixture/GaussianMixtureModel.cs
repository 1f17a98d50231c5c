using System.Numerics.Tensors;
using Hsi.ML.Models;
using Hsi.ML.Numerics;
using Hsi.ML.Transforms;

namespace Hsi.ML.Trainers;

/// <summary>
/// A mixture of Gaussians for each class. A class's cost is minus the logarithm of its prior times its density, so a
/// <see cref="TrainerOptions.ScoreSharpness"/> of 1 gives the plain posterior probabilities.
/// </summary>
[SavedAs("GaussianMixture", 2)]
public sealed class GaussianMixtureModel : ClassifierModel
{
    private readonly ComponentCosts _components;

    internal GaussianMixtureModel(ClassMixture[] classes, ProjectionModel? projection = null)
    {
        Invariant.Require(classes.All(c => c.Components.Count == 0 || c.Prior is > 0 and <= 1));
        Classes = [.. classes];
        _components = new ComponentCosts(
            [.. classes.SelectMany(c => c.Components.Select(component => (component, c.Prior)))]);
        Invariant.Require(projection is null || projection.OutputSize == _components.InputSize);
        Projection = projection;
    }

    internal GaussianMixtureModel(ModelReader reader)
        : this(
            reader.ReadList(() => ClassMixture.Load(reader)),
            reader.Version >= 2 && reader.ReadInt32(0, 1) == 1 ? reader.ReadModel<ProjectionModel>() : null)
    {
    }

    /// <inheritdoc/>
    public override int InputSize => Projection?.InputSize ?? _components.InputSize;

    /// <inheritdoc/>
    public override int ClassCount => Classes.Count;

    /// <summary>Each class's mixture, in the order of the score's slots.</summary>
    public IReadOnlyList<ClassMixture> Classes { get; }

    /// <summary>
    /// Null, unless there were over 1,024 features and fewer training rows than features. The Gaussians then describe
    /// the outputs of this projection, which are the principal components of the training rows.
    /// </summary>
    public ProjectionModel? Projection { get; }

    internal override BlockFunction CreateFunction(int maximumRows) =>
        ByClass(AfterProjection(_components.CreateFunction(maximumRows), maximumRows), maximumRows);

    internal override BlockFunction CreateWinnerFunction(int maximumRows)
    {
        // A class sums its components, so one matters until its share is below single precision, 2⁻²⁴ or about e⁻¹⁷.
        int most = Classes.Max(mixture => mixture.Components.Count);
        float margin = most == 1 ? 0 : 17 + MathF.Log(most);
        BlockFunction computeComponents = _components.CreateWinnerFunction(maximumRows, margin);
        return ByClass(AfterProjection(computeComponents, maximumRows), maximumRows);
    }

    internal override string Export(OnnxGraph graph, string input)
    {
        int[] classOf = [.. Classes.SelectMany((mixture, label) => mixture.Components.Select(_ => label))];
        string features = Projection?.Export(graph, input) ?? input;
        string costs = graph.GroupByClass(_components.Export(graph, features), classOf, ClassCount);
        string lowest = graph.Reduce("ReduceMin", costs, 2, keep: true);

        // An absent class must not give ∞ − ∞.
        string gaps = graph.Op("Sub", graph.Op("Min", lowest, graph.Float(float.MaxValue)), costs);
        string shares = graph.Op("Exp", graph.Op("Max", gaps, graph.Float(-80)));
        string sums = graph.Reduce("ReduceSum", shares, 2, keep: true);
        return graph.Reshape(graph.Op("Sub", lowest, graph.Op("Log", sums)), ClassCount);
    }

    internal override void Save(ModelWriter writer)
    {
        writer.Write(Classes, mixture => mixture.Save(writer));
        writer.Write(Projection is null ? 0 : 1);
        if (Projection is not null)
            writer.WriteModel(Projection);
    }

    private static void FindLowestByClass(Span<float> components, int[] classOf, Span<float> costs)
    {
        costs.Fill(float.PositiveInfinity);
        for (int k = 0; k < classOf.Length; k++)
            costs[classOf[k]] = float.MinNative(costs[classOf[k]], components[k]);
    }

    // Turns each class's lowest cost into −log Σ exp(−cost), taken about it.
    private static void SumByClass(Span<float> components, int[] classOf, Span<float> sums, Span<float> costs)
    {
        for (int k = 0; k < classOf.Length; k++)
            components[k] = float.MaxNative(costs[classOf[k]] - components[k], -80);
        TensorPrimitives.Exp(components, components);
        sums.Clear();
        for (int k = 0; k < classOf.Length; k++)
            sums[classOf[k]] += components[k];
        TensorPrimitives.Log(sums, sums);
        TensorPrimitives.Subtract(costs, sums, costs);
    }

    private BlockFunction AfterProjection(BlockFunction computeComponents, int maximumRows)
    {
        if (Projection is null)
            return computeComponents;

        BlockFunction project = Projection.CreateFunction(maximumRows);
        var projected = new RowMatrix<float>(maximumRows, Projection.OutputSize);
        return (input, costs) =>
        {
            project(input, projected.Take(input.Rows));
            computeComponents(projected.Take(input.Rows), costs);
        };
    }

    private BlockFunction ByClass(BlockFunction computeComponents, int maximumRows)
    {
        var componentCosts = new RowMatrix<float>(maximumRows, _components.Count);
        int[] classOf = [.. Classes.SelectMany((mixture, label) => mixture.Components.Select(_ => label))];
        if (classOf.SequenceEqual(Enumerable.Range(0, ClassCount)))
            return computeComponents;

        float[] sums = new float[ClassCount];
        bool hasMixtures = Classes.Any(mixture => mixture.Components.Count > 1);
        return (input, costs) =>
        {
            computeComponents(input, componentCosts.Take(input.Rows));
            for (int row = 0; row < input.Rows; row++)
            {
                FindLowestByClass(componentCosts[row], classOf, costs[row]);
                if (hasMixtures)
                    SumByClass(componentCosts[row], classOf, sums, costs[row]);
            }
        };
    }
}
