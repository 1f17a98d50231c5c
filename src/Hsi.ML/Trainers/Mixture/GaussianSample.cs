using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// Rows to fit Gaussians to, held with a feature in each matrix row so that every loop runs along the samples.
/// An instance owns scratch memory, so it serves one thread.
/// </summary>
internal sealed class GaussianSample
{
    private const int RunLength = 1024;

    private readonly RowMatrix<double> _features;
    private readonly RowMatrix<double> _whitener;

    // These hold one run of the samples at a time.
    private readonly RowMatrix<double> _centred;
    private readonly RowMatrix<double> _whitened;
    private readonly double[] _weighted;

    public GaussianSample(RowMatrix<float> rows, double[]? counts = null)
    {
        Counts = counts ?? [.. Enumerable.Repeat(1.0, rows.Rows)];
        Mass = Counts.Sum();
        _features = new RowMatrix<double>(rows.Columns, rows.Rows);
        for (int row = 0; row < Count; row++)
        {
            for (int i = 0; i < Size; i++)
                _features[i, row] = rows[row, i];
        }

        _whitener = new RowMatrix<double>(Size, Size);
        _weighted = new double[Math.Min(Count, RunLength)];
        _centred = new RowMatrix<double>(Size, _weighted.Length);
        _whitened = new RowMatrix<double>(Size, _weighted.Length);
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
        for (int i = 0; i < Size; i++)
            mean[i] = TensorPrimitives.Dot(weights, _features[i]) / total;

        scatter.Storage.Clear();
        for (int first = 0; first < Count; first += RunLength)
        {
            int length = Centre(first, mean);
            Span<double> weighted = _weighted.AsSpan(0, length);
            for (int i = 0; i < Size; i++)
            {
                TensorPrimitives.Multiply(weights.Slice(first, length), _centred[i][..length], weighted);
                for (int j = isFull ? 0 : i; j <= i; j++)
                {
                    scatter[i, j] += TensorPrimitives.Dot<double>(weighted, _centred[j][..length]);
                    scatter[j, i] = scatter[i, j];
                }
            }
        }
    }

    /// <summary>Writes each sample's squared Mahalanobis distance.</summary>
    /// <returns>The covariance's log determinant; not finite if it is singular.</returns>
    public double Distances(
        ReadOnlySpan<double> mean, RowMatrix<double> covariance, bool isFull, Span<double> distances)
    {
        double logDeterminant = isFull ? Cholesky.Whiten(covariance, _whitener) : LogOfDiagonal(covariance);
        distances.Clear();
        for (int first = 0; first < Count; first += RunLength)
        {
            int length = Centre(first, mean);
            if (isFull)
                MatrixProduct.Multiply(_whitener, _centred, _whitened);
            Span<double> run = distances.Slice(first, length);
            for (int i = 0; i < Size; i++)
            {
                Span<double> whitened = _whitened[i][..length];
                if (!isFull)
                    TensorPrimitives.Multiply(_centred[i][..length], 1 / Math.Sqrt(covariance[i, i]), whitened);
                TensorPrimitives.MultiplyAddEstimate<double>(whitened, whitened, run, run);
            }
        }

        return logDeterminant;
    }

    private static double LogOfDiagonal(RowMatrix<double> covariance)
    {
        double sum = 0;
        for (int i = 0; i < covariance.Rows; i++)
            sum += Math.Log(covariance[i, i]);
        return sum;
    }

    /// <summary>Centres the run that starts at a sample, and returns its length.</summary>
    private int Centre(int first, ReadOnlySpan<double> mean)
    {
        int length = Math.Min(RunLength, Count - first);
        for (int i = 0; i < Size; i++)
            TensorPrimitives.Subtract(_features[i].Slice(first, length), mean[i], _centred[i]);
        return length;
    }
}
