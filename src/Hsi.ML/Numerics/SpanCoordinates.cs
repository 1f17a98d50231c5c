using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>
/// Rows that are fewer than their columns, described along their principal axes. That keeps every distance between
/// them, and nothing need be as large as the square of the columns.
/// </summary>
/// <param name="Mean">The origin of the coordinates.</param>
/// <param name="Axes">Orthonormal rows, that of the largest variance first. There is at least one.</param>
/// <param name="Variances">The variance along each axis.</param>
/// <param name="Rows">The coordinates of each row.</param>
internal sealed record SpanCoordinates(
    double[] Mean, RowMatrix<double> Axes, double[] Variances, RowMatrix<float> Rows)
{
    // An axis with less of the largest variance is mostly rounding.
    private const double LeastShare = 1e-12;

    public static SpanCoordinates Of(FeatureRows rows, CancellationToken token)
    {
        double[] mean = Moments.Mean(rows);
        RowMatrix<double> centred = rows.ToMatrix().Convert<double>();
        for (int row = 0; row < centred.Rows; row++)
            TensorPrimitives.Subtract(centred[row], mean, centred[row]);

        (double[] values, RowMatrix<double> axes) = RowSpan.Of(centred, token);
        axes = axes.Take(Math.Max(1, values.Count(value => value > LeastShare * values[0])));
        for (int axis = 0; axis < axes.Rows; axis++)
            Vectors.Normalize(axes[axis]);
        double[] variances = [.. values.Take(axes.Rows).Select(value => value / rows.Rows)];
        return new(mean, axes, variances, MatrixProduct.Multiply(centred, axes.Transpose()).Convert<float>());
    }

    /// <summary>The diagonal, over the original columns, of a scatter of the coordinates.</summary>
    public double[] DiagonalOf(RowMatrix<double> scatter)
    {
        RowMatrix<double> half = MatrixProduct.Multiply(scatter, Axes);
        double[] diagonal = new double[Axes.Columns];
        for (int axis = 0; axis < Axes.Rows; axis++)
            TensorPrimitives.MultiplyAdd<double>(half[axis], Axes[axis], diagonal, diagonal);
        return diagonal;
    }
}
