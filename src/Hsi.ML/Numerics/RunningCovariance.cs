namespace Hsi.ML.Numerics;

/// <summary>
/// The mean and covariance of a stream of rows. Sums are taken about the first row, to keep their digits.
/// </summary>
internal sealed class RunningCovariance(int size)
{
    private readonly RowMatrix<double> _scatter = new(size, size);
    private readonly ScatterAccumulator _accumulator = new(size);
    private readonly double[] _origin = new double[size], _sum = new double[size];

    public long Count { get; private set; }

    public void Add(ReadOnlySpan<float> row)
    {
        for (int i = 0; i < size; i++)
        {
            _origin[i] = Count == 0 ? row[i] : _origin[i];
            _sum[i] += row[i] - _origin[i];
        }

        _accumulator.Add(_scatter, row, 1, _origin);
        Count++;
    }

    public (double[] Mean, RowMatrix<double> Covariance) Result()
    {
        _accumulator.Flush();
        double count = Math.Max(1, Count);
        var covariance = new RowMatrix<double>(size, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                covariance[i, j] = (_scatter[i, j] - _sum[i] * _sum[j] / count) / count;
        }

        return ([.. _origin.Zip(_sum, (origin, sum) => origin + sum / count)], covariance);
    }
}
