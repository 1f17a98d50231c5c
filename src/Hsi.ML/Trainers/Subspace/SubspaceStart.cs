using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Training rows with the decomposition of every class that has any: the CLAFIC stage.</summary>
/// <param name="Rows">The rows, as they came or as coordinates along <paramref name="Span"/>.</param>
/// <param name="Span">Orthonormal axes that span the rows, if those are far fewer than their features.</param>
/// <param name="Axis">The direction of the mean of the rows as they came.</param>
/// <param name="Classes">The decompositions, in the same coordinates as the rows.</param>
internal sealed record SubspaceStart(TrainingSet Rows, RowMatrix<double>? Span, float[] Axis, ClassSubspace[] Classes)
{
    // A matrix of up to this order stays in the cache, and is quick whatever the size of its class.
    private const int SmallOrder = 256;

    public static SubspaceStart Of(TrainingSet rows, FitContext context)
    {
        float[] axis = SubspaceResiduals.AxisOf(rows.Features);
        RowMatrix<double>? span = null;

        // Every matrix is a sum over the rows, so no subspace ever leaves their span.
        if (2L * rows.Count <= rows.FeatureCount)
        {
            RowMatrix<double> features = rows.Features.ToMatrix().Convert<double>();
            span = GramSchmidt.Orthonormalize(features.Clone(), context.Token);
            rows = rows.WithFeatures(MatrixProduct.Multiply(features, span.Value.Transpose()).Convert<float>());
        }

        int[] labels = [.. rows.PresentClasses];
        long rowsPerFeature = rows.FeatureCount > SmallOrder ? Math.Max(2, labels.Length) : 2;
        bool areFew = rows.Count <= rowsPerFeature * rows.FeatureCount;
        return new(rows, span, axis, context.Map(labels, (label, _) =>
            areFew ? DecomposeFew(rows, label, context.Token) : Decompose(rows, label)));
    }

    /// <summary>Gives each class a dimension, below the full one, at which it would hold every spectrum.</summary>
    public SubspaceStart Cut(Func<ClassSubspace, int> dimensionOf) => this with
    {
        Classes = Array.ConvertAll(Classes, whole => whole with
        {
            Dimension = Math.Clamp(Math.Min(dimensionOf(whole), Axis.Length - 1), 1, whole.Vectors.Rows),
        }),
    };

    /// <summary>The model of subspaces that are in the coordinates of <see cref="Rows"/>.</summary>
    public SubspaceModel ToModel(ClassSubspace[] subspaces, IReadOnlyList<AlsmIteration> history)
    {
        RowMatrix<double>[] bases = [.. Enumerable.Repeat(new RowMatrix<double>(0, Axis.Length), Rows.ClassCount)];
        foreach (ClassSubspace subspace in subspaces)
        {
            RowMatrix<double> basis = subspace.Basis;
            bases[subspace.Label] = Span is { } span ? MatrixProduct.Multiply(basis, span) : basis.Clone();
        }

        return new SubspaceModel(Axis, bases, history);
    }

    private static ClassSubspace Decompose(TrainingSet rows, int label)
    {
        var correlation = new SummedCorrelation(rows.Features, new(rows.FeatureCount, rows.FeatureCount));
        correlation.Add(rows.RowsOf(label), row => rows.Weights[row], new(new ScatterAccumulator(rows.FeatureCount)));
        var eigen = SymmetricEigen.Of(correlation.Matrix);
        return new ClassSubspace(label, rows.FeatureCount, correlation, eigen.Vectors, eigen.Values);
    }

    private static ClassSubspace DecomposeFew(TrainingSet rows, int label, CancellationToken token)
    {
        int[] members = rows.RowsOf(label);
        double[] weights = new double[rows.Count];
        foreach (int row in members)
            weights[row] = rows.Weights[row];
        var correlation = new FactoredCorrelation(rows.Features, weights);
        if (members.Length >= rows.FeatureCount)
            return Decompose(rows, label) with { Correlation = correlation };

        RowMatrix<double> weighted = rows.Features.Gather(members).Convert<double>();
        for (int i = 0; i < members.Length; i++)
            TensorPrimitives.Multiply(weighted[i], Math.Sqrt(weights[members[i]]), weighted[i]);
        (double[] values, RowMatrix<double> axes) = RowSpan.Of(weighted, token);
        RowMatrix<double> vectors = GramSchmidt.Orthonormalize(axes.Take(ClassSubspace.RankOf(values)), token);
        return new ClassSubspace(label, vectors.Rows, correlation, vectors, values[..vectors.Rows]);
    }
}
