using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

internal static class SomStart
{
    /// <summary>
    /// Spreads the lattice over the leading principal components of centred rows, the longest side first.
    /// </summary>
    public static RowMatrix<float> Spread(Lattice lattice, RowMatrix<float> rows)
    {
        var eigen = SymmetricEigen.Of(Moments.Covariance(rows, new double[rows.Columns]));
        RowMatrix<float> components = eigen.Vectors.Convert<float>(), units = new(lattice.Count, rows.Columns);
        IEnumerable<int> axes = Enumerable.Range(0, lattice.Dimension)
            .OrderByDescending(axis => lattice.Sides[axis])
            .Take(rows.Columns);
        foreach ((int rank, int axis) in axes.Index())
        {
            // Uniform data reaches √3 deviations from its mean.
            double reach = Math.Sqrt(3 * Math.Max(0, eigen.Values[rank]));
            for (int unit = 0; unit < units.Rows; unit++)
            {
                double offset = reach * ((2 * lattice.Coordinate(unit, axis) + 1.0) / lattice.Sides[axis] - 1);
                TensorPrimitives.MultiplyAdd(components[rank], (float)offset, units[unit], units[unit]);
            }
        }

        return units;
    }
}
