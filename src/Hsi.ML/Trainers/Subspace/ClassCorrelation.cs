using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>A class's correlation matrix Σ w x xᵀ, a weighted sum over training rows.</summary>
internal abstract class ClassCorrelation
{
    /// <summary>Raises the weights of some rows. A negative weight subtracts a row.</summary>
    public abstract void Add(IEnumerable<int> rows, Func<int, double> weightOf, Lazy<ScatterAccumulator> scatter);

    /// <summary>images = vectors · this matrix.</summary>
    public abstract void Multiply(RowMatrix<double> vectors, RowMatrix<double> images);

    public abstract ClassCorrelation Clone();

    public abstract void CopyTo(ClassCorrelation other);
}

/// <summary>Holds the matrix itself, whose size does not depend on the number of rows.</summary>
internal sealed class SummedCorrelation(FeatureRows features, RowMatrix<double> matrix) : ClassCorrelation
{
    public RowMatrix<double> Matrix => matrix;

    public override void Add(IEnumerable<int> rows, Func<int, double> weightOf, Lazy<ScatterAccumulator> scatter)
    {
        foreach (int row in rows)
            scatter.Value.Add(matrix, features[row], weightOf(row));
        scatter.Value.Flush();
    }

    public override void Multiply(RowMatrix<double> vectors, RowMatrix<double> images) =>
        MatrixProduct.Multiply(vectors, matrix, images);

    public override ClassCorrelation Clone() => new SummedCorrelation(features, matrix.Clone());

    public override void CopyTo(ClassCorrelation other) =>
        matrix.Storage.CopyTo(((SummedCorrelation)other).Matrix.Storage);
}

/// <summary>Holds only each row's weight, which is far less than the matrix when rows are few and long.</summary>
internal sealed class FactoredCorrelation(FeatureRows features, double[] weights) : ClassCorrelation
{
    private const int BlockRows = 24;

    private RowMatrix<double> _block, _overlaps, _columns;

    private double[] Weights => weights;

    public override void Add(IEnumerable<int> rows, Func<int, double> weightOf, Lazy<ScatterAccumulator> scatter)
    {
        foreach (int row in rows)
            weights[row] += weightOf(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(RowMatrix<double> vectors, RowMatrix<double> images)
    {
        if (_columns.Columns != vectors.Rows)
        {
            _block = new(BlockRows, features.Columns);
            _overlaps = new(BlockRows, vectors.Rows);
            _columns = new(features.Columns, vectors.Rows);
        }

        Span<double> columns = _columns.Storage;
        for (int j = 0; j < vectors.Rows; j++)
        {
            Span<double> vector = vectors[j];
            for (int i = 0; i < vector.Length; i++)
                columns[i * _columns.Stride + j] = vector[i];
        }

        images.Storage.Clear();
        Span<double> blockWeights = stackalloc double[BlockRows];
        int count = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] == 0)
                continue;
            TensorPrimitives.ConvertTruncating(features[row], _block[count]);
            blockWeights[count++] = weights[row];
            if (count == BlockRows)
            {
                AddBlock(blockWeights, images);
                count = 0;
            }
        }

        AddBlock(blockWeights[..count], images);
    }

    public override ClassCorrelation Clone() => new FactoredCorrelation(features, [.. weights]);

    public override void CopyTo(ClassCorrelation other) => weights.CopyTo(((FactoredCorrelation)other).Weights, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlock(ReadOnlySpan<double> blockWeights, RowMatrix<double> images)
    {
        RowMatrix<double> block = _block.Take(blockWeights.Length), overlaps = _overlaps.Take(blockWeights.Length);
        MatrixProduct.Multiply(block, _columns, overlaps);
        for (int row = 0; row < overlaps.Rows; row++)
        {
            foreach (ref double overlap in overlaps[row])
                overlap *= blockWeights[row];
        }

        MatrixProduct.AddTransposed(overlaps, block, images);
    }
}
