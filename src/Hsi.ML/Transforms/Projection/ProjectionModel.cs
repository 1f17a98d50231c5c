using System.Numerics.Tensors;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>
/// A linear projection: each output is the dot product of a direction with the spectrum minus a mean.
/// </summary>
[SavedAs("Projection", 1)]
public sealed class ProjectionModel : TransformModel
{
    private readonly string _name;
    private readonly float[] _mean;
    private readonly double[] _eigenvalues;
    private readonly RowMatrix<float> _columns;

    internal ProjectionModel(ModelReader reader)
        : this(reader.ReadString(), reader.ReadSingles(), reader.ReadDoubles(), reader.ReadSingleMatrix())
    {
    }

    private ProjectionModel(string name, float[] mean, double[] eigenvalues, RowMatrix<float> directions)
    {
        Invariant.Require(directions.Rows > 0 && directions.Columns == mean.Length);
        Invariant.Require(eigenvalues.Length == mean.Length);
        (_name, _mean, _eigenvalues, _columns) = (name, mean, eigenvalues, directions.Transpose());
        Directions = directions.ToLists();
    }

    /// <inheritdoc/>
    public override int InputSize => _mean.Length;

    /// <summary>The mean training spectrum.</summary>
    public IReadOnlyList<float> Mean => _mean.AsReadOnly();

    /// <summary>One vector for each output, the best first.</summary>
    public IReadOnlyList<IReadOnlyList<float>> Directions { get; }

    /// <summary>
    /// The ratio that each direction maximises, for all of them and not only those kept: between-class to
    /// within-class scatter for NWFE, total to noise variance for MNF, and the variance for principal components.
    /// </summary>
    public IReadOnlyList<double> Eigenvalues => _eigenvalues.AsReadOnly();

    internal override int OutputSize => _columns.Columns;

    internal static ProjectionModel Create(string name, double[] mean, RatioDirections solution)
    {
        RowMatrix<float> directions = solution.Directions.Convert<float>();

        // An eigenvector's sign is arbitrary; this one does not depend on rounding.
        for (int row = 0; row < directions.Rows; row++)
        {
            float sign = MathF.CopySign(1, TensorPrimitives.MaxMagnitude(directions[row]));
            TensorPrimitives.Multiply(directions[row], sign, directions[row]);
        }
        return new ProjectionModel(name, Array.ConvertAll(mean, value => (float)value), solution.Ratios, directions);
    }

    internal static ProjectionModel Onto(SpanCoordinates span) => new(
        "PC",
        Array.ConvertAll(span.Mean, value => (float)value),
        [.. span.Variances, .. new double[span.Mean.Length - span.Variances.Length]],
        span.Axes.Convert<float>());

    internal override IReadOnlyList<string> NameSlots(IReadOnlyList<string> inputNames) =>
        [.. Enumerable.Range(1, OutputSize).Select(number => $"{_name} {number}")];

    internal override BlockFunction CreateFunction(int maximumRows)
    {
        var centred = new RowMatrix<float>(maximumRows, InputSize);
        return (input, output) =>
        {
            for (int row = 0; row < input.Rows; row++)
                TensorPrimitives.Subtract(input[row], _mean, centred[row]);
            MatrixProduct.Multiply(centred.Take(input.Rows), _columns, output);
        };
    }

    internal override string Export(OnnxGraph graph, string input) =>
        graph.Op("MatMul", graph.Op("Sub", input, graph.Floats(_mean, InputSize)), graph.Matrix(_columns));

    internal override void Save(ModelWriter writer)
    {
        writer.Write(_name);
        writer.Write(_mean);
        writer.Write(_eigenvalues);
        writer.Write(_columns.Transpose());
    }
}
