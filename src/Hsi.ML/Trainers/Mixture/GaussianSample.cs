using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// Rows to fit Gaussians to, held with a feature in each matrix row so that every loop runs along the samples.
/// An instance owns scratch memory, so it serves one thread.
/// </summary>
internal sealed class GaussianSample
{
    private readonly RowMatrix<double> _features, _centred, _whitened, _whitener;
    private readonly double[] _weighted;

    public GaussianSample(RowMatrix<float> rows, double[]? counts = null)
    {
        Counts = counts ?? [.. Enumerable.Repeat(1.0, rows.Rows)];
        Mass = Counts.Sum();
        _features = rows.Transpose().Convert<double>();
        (_centred, _whitened, _whitener) = (new(Size, Count), new(Size, Count), new(Size, Size));
        _weighted = new double[Count];
    }

    public int Count => _features.Columns;

    /// <summary>The number of rows that each stands for.</summary>
    public double[] Counts { get; }

    /// <summary>The sum of the counts.</summary>
    public double Mass { get; }

    public int Size => _features.Rows;

    /// <summary>
    /// Writes the weighted mean and the scatter about it (equations 11 and 16), or only its diagonal.
    /// </summary>
    public void Measure(
        ReadOnlySpan<double> weights, double total, Span<double> mean, RowMatrix<double> scatter, bool isFull)
    {
        scatter.Storage.Clear();
        for (int i = 0; i < Size; i++)
        {
            mean[i] = TensorPrimitives.Dot(weights, _features[i]) / total;
            TensorPrimitives.Subtract(_features[i], mean[i], _centred[i]);
            TensorPrimitives.Multiply(weights, _centred[i], _weighted);
            for (int j = isFull ? 0 : i; j <= i; j++)
                scatter[i, j] = scatter[j, i] = TensorPrimitives.Dot<double>(_weighted, _centred[j]);
        }
    }

    /// <summary>Writes each sample's squared Mahalanobis distance.</summary>
    /// <returns>The covariance's log determinant; not finite if it is singular.</returns>
    public double Distances(
        ReadOnlySpan<double> mean, RowMatrix<double> covariance, bool isFull, Span<double> distances)
    {
        for (int i = 0; i < Size; i++)
            TensorPrimitives.Subtract(_features[i], mean[i], _centred[i]);
        double logDeterminant = isFull ? WhitenFull(covariance) : WhitenDiagonal(covariance);
        distances.Clear();
        for (int i = 0; i < Size; i++)
            TensorPrimitives.MultiplyAddEstimate<double>(_whitened[i], _whitened[i], distances, distances);
        return logDeterminant;
    }

    private double WhitenFull(RowMatrix<double> covariance)
    {
        double logDeterminant = Cholesky.Whiten(covariance, _whitener);
        MatrixProduct.Multiply(_whitener, _centred, _whitened);
        return logDeterminant;
    }

    private double WhitenDiagonal(RowMatrix<double> covariance)
    {
        double logDeterminant = 0;
        for (int i = 0; i < Size; i++)
        {
            logDeterminant += Math.Log(covariance[i, i]);
            TensorPrimitives.Multiply(_centred[i], 1 / Math.Sqrt(covariance[i, i]), _whitened[i]);
        }

        return logDeterminant;
    }
}
