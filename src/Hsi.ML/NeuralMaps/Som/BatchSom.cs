using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

/// <summary>
/// One pass of the batch map: every unit becomes the mean of the rows, weighted by its neighbourhood.
/// </summary>
internal sealed class BatchSom(Lattice lattice, RowMatrix<float> units)
{
    private const int RowsPerJob = 16 * Blocks.Rows;

    private readonly BlockDistances _distances = new(units);

    // Each unit's sum of rows, with their count in the last column.
    private readonly RowMatrix<double> _sums = new(units.Rows, units.Columns + 1);

    public void Add(RowMatrix<float> rows, FitContext context)
    {
        RowMatrix<float>[] jobs = [.. Enumerable.Range(0, (rows.Rows + RowsPerJob - 1) / RowsPerJob)
            .Select(job => rows.Slice(job * RowsPerJob, Math.Min(RowsPerJob, rows.Rows - job * RowsPerJob)))];
        int[][] winners = context.Map(jobs, (job, _) => _distances.Nearest(job).Points);
        double[] values = [.. Enumerable.Repeat(1.0, units.Columns + 1)];
        foreach ((int row, int winner) in winners.SelectMany(job => job).Index())
        {
            TensorPrimitives.ConvertTruncating<float, double>(rows[row], values.AsSpan(0, units.Columns));
            TensorPrimitives.Add(_sums[winner], values, _sums[winner]);
        }
    }

    public void Finish(double radius)
    {
        RowMatrix<double> smoothed = _sums;
        for (int axis = 0; axis < lattice.Dimension; axis++)
            smoothed = SmoothAlong(axis, smoothed, radius);
        for (int unit = 0; unit < units.Rows; unit++)
        {
            double mass = smoothed[unit][^1];
            if (!(mass > 0))
                continue;

            for (int feature = 0; feature < units.Columns; feature++)
                units[unit, feature] = (float)(smoothed[unit, feature] / mass);
        }
    }

    private RowMatrix<double> SmoothAlong(int axis, RowMatrix<double> sums, double radius)
    {
        var smoothed = new RowMatrix<double>(sums.Rows, sums.Columns);
        int reach = (int)Math.Min(lattice.Sides[axis], Math.Ceiling(4 * radius));
        for (int unit = 0; unit < sums.Rows; unit++)
        {
            int centre = lattice.Coordinate(unit, axis);
            int last = Math.Min(reach, lattice.Sides[axis] - 1 - centre);
            for (int offset = -Math.Min(reach, centre); offset <= last; offset++)
            {
                double weight = Math.Exp(-0.5 * offset * offset / (radius * radius));
                int neighbour = unit + offset * lattice.Strides[axis];
                TensorPrimitives.MultiplyAdd(sums[neighbour], weight, smoothed[unit], smoothed[unit]);
            }
        }

        return smoothed;
    }
}
