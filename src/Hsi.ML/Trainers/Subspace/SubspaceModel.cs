using System.Numerics.Tensors;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>How the training rows fared at the start of one iteration of ALSM.</summary>
/// <param name="Errors">The rows that were misclassified.</param>
/// <param name="Loss">The share of rows that were wrong, those inside the margin counted in part.</param>
/// <param name="StepFactor">The factor on the learning rates, which falls each time learning backs off.</param>
public readonly record struct AlsmIteration(int Errors, double Loss, float StepFactor);

/// <summary>
/// A linear subspace for each class. A spectrum goes to the class whose subspace it projects onto most, and its cost
/// is the logarithm of its squared distance from the subspace.
/// </summary>
[SavedAs("Subspace", 1)]
public sealed class SubspaceModel : ClassifierModel
{
    private readonly float[] _axis;
    private readonly RowMatrix<double>[] _bases;
    private readonly int[] _presentClasses;
    private readonly SubspaceResiduals _residuals;

    internal SubspaceModel(ModelReader reader)
        : this(
            reader.ReadSingles(),
            reader.ReadList(reader.ReadDoubleMatrix),
            reader.ReadList(() =>
                new AlsmIteration(reader.ReadInt32(), reader.ReadDouble(), (float)reader.ReadDouble())))
    {
    }

    internal SubspaceModel(float[] axis, RowMatrix<double>[] bases, IReadOnlyList<AlsmIteration> history)
    {
        Invariant.Require(bases.Any(basis => basis.Rows > 0) && bases.Length <= MaximumClassCount);
        Invariant.Require(bases.All(basis => basis.Columns == axis.Length && basis.Rows <= axis.Length));
        (_axis, _bases, History) = (axis, bases, [.. history]);
        Dimensions = [.. bases.Select(basis => basis.Rows)];

        // An absent class takes a few bytes of a file, so it must not take a whole basis of memory.
        _presentClasses = [.. Enumerable.Range(0, bases.Length).Where(label => bases[label].Rows > 0)];
        _residuals = new SubspaceResiduals(axis, _presentClasses.Length, Dimensions.Max());
        foreach ((int slot, int label) in _presentClasses.Index())
            _residuals.SetBasis(slot, bases[label]);
    }

    /// <inheritdoc/>
    public override int InputSize => _axis.Length;

    /// <inheritdoc/>
    public override int ClassCount => _bases.Length;

    /// <summary>The dimension of each class's subspace; 0 for a class that had no training rows.</summary>
    public IReadOnlyList<int> Dimensions { get; }

    /// <summary>Each iteration of learning, in order. It is empty for CLAFIC.</summary>
    public IReadOnlyList<AlsmIteration> History { get; }

    /// <summary>
    /// The iteration whose subspaces the model holds: the one of least loss among those with no more errors than the
    /// start. It is null for CLAFIC.
    /// </summary>
    public AlsmIteration? BestIteration => History.Count == 0
        ? null
        : History.Where(iteration => iteration.Errors <= History[0].Errors).MinBy(iteration => iteration.Loss);

    /// <summary>The orthonormal vectors that span a class's subspace, strongest first.</summary>
    /// <param name="classIndex">The class's slot in the score.</param>
    public IReadOnlyList<IReadOnlyList<double>> GetBasis(int classIndex) => _bases[CheckClass(classIndex)].ToLists();

    internal override BlockFunction CreateFunction(int maximumRows)
    {
        BlockFunction computeResiduals = CreateResiduals(maximumRows);
        return (input, costs) =>
        {
            computeResiduals(input, costs);
            for (int row = 0; row < costs.Rows; row++)
                TensorPrimitives.Log(costs[row], costs[row]);
        };
    }

    internal override string Export(OnnxGraph graph, string input) =>
        graph.LeastByClass(graph.Op("Log", _residuals.Export(graph, input)), _presentClasses, ClassCount);

    internal override void Save(ModelWriter writer)
    {
        writer.Write(_axis);
        writer.Write(_bases, writer.Write);
        writer.Write(History, iteration =>
        {
            writer.Write(iteration.Errors);
            writer.Write(iteration.Loss);
            writer.Write(iteration.StepFactor);
        });
    }

    private BlockFunction CreateResiduals(int maximumRows)
    {
        BlockFunction computePresent = _residuals.CreateFunction(maximumRows);
        if (_presentClasses.Length == ClassCount)
            return computePresent;

        var present = new RowMatrix<float>(maximumRows, _presentClasses.Length);
        return (input, residuals) =>
        {
            computePresent(input, present.Take(input.Rows));
            for (int row = 0; row < input.Rows; row++)
            {
                Span<float> from = present[row], to = residuals[row];
                to.Fill(float.PositiveInfinity);
                for (int slot = 0; slot < from.Length; slot++)
                    to[_presentClasses[slot]] = from[slot];
            }
        };
    }
}
