using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

/// <summary>
/// Decides which way a lattice grows, from the shape of its receptive fields (equations 3.12 to 3.14).
/// </summary>
internal static class LatticeGrowth
{
    private const int PowerIterations = 8;

    // A unit vector with less than this left outside some others lies in their span.
    private const float ShortestRemainder = 1e-3f;

    /// <summary>The axis of the largest error amplitude. One past the last axis is a new dimension.</summary>
    /// <param name="lattice">The present lattice.</param>
    /// <param name="units">Its weights.</param>
    /// <param name="rows">The rows to judge by.</param>
    /// <param name="decompose">Takes an error's coefficients on the axes instead of its projections.</param>
    /// <param name="across">The main direction of the errors that no axis explains, as long as their deviation.</param>
    public static int ChooseAxis(
        Lattice lattice, RowMatrix<float> units, RowMatrix<float> rows, bool decompose, out float[] across)
    {
        int dimension = lattice.Dimension;
        int[] winners = new BlockDistances(units).Nearest(rows).Points;
        RowMatrix<float> remainders = rows.Clone();
        double[] totals = new double[dimension + 1];
        foreach (IGrouping<int, int> field in Enumerable.Range(0, rows.Rows).GroupBy(row => winners[row]))
        {
            int[] members = [.. field];
            float[][] axes = [.. lattice.Sides.Select((_, axis) => Direction(lattice, units, field.Key, axis))];
            float[][] basis = Orthonormalize(axes), amplitudes = [.. members.Select(_ => new float[dimension + 1])];
            float[][] probes = decompose ? DualBasis(axes) : axes;
            foreach ((int row, float[] amplitude) in members.Zip(amplitudes))
            {
                Span<float> error = remainders[row];
                TensorPrimitives.Subtract(error, units[field.Key], error);
                for (int axis = 0; axis < dimension; axis++)
                    amplitude[axis] = TensorPrimitives.Dot(error, probes[axis]);
                Remove(basis, error);
            }

            float[] principal = Moments.PrincipalDirection(remainders, members, PowerIterations);
            foreach ((int row, float[] amplitude) in members.Zip(amplitudes))
            {
                amplitude[dimension] = TensorPrimitives.Dot(remainders[row], principal);
                Vectors.Normalize(amplitude, amplitude);
                for (int axis = 0; axis <= dimension; axis++)
                    totals[axis] += Math.Abs(amplitude[axis]);
            }
        }

        int[] all = [.. Enumerable.Range(0, rows.Rows)];
        float[] direction = Moments.PrincipalDirection(remainders, all, PowerIterations);
        double deviation = Math.Sqrt(all.Average(row => Math.Pow(TensorPrimitives.Dot(remainders[row], direction), 2)));
        across = Array.ConvertAll(direction, value => (float)(value * deviation));
        int[] sides = [.. lattice.Sides, 1];
        return Enumerable.Range(0, Math.Min(sides.Length, Lattice.MaximumDimension))
            .MaxBy(axis => Math.Sqrt(sides[axis] / (sides[axis] + 1.0)) * totals[axis]);
    }

    /// <summary>
    /// Adds a layer of units along an axis by interpolation, or doubles the lattice into a new dimension.
    /// </summary>
    public static (Lattice Lattice, RowMatrix<float> Units) Grow(
        Lattice lattice, RowMatrix<float> units, int axis, float[] across)
    {
        bool isNew = axis == lattice.Dimension;
        var grown = new Lattice(
            isNew ? [.. lattice.Sides, 2] : lattice.Sides.Select((side, i) => i == axis ? side + 1 : side));
        var weights = new RowMatrix<float>(grown.Count, units.Columns);
        for (int unit = 0; unit < grown.Count; unit++)
        {
            if (isNew)
            {
                TensorPrimitives.MultiplyAdd(across, unit % 2 == 0 ? -0.7f : 0.7f, units[unit / 2], weights[unit]);
                continue;
            }

            float position = grown.Coordinate(unit, axis) * (lattice.Sides[axis] - 1f) / lattice.Sides[axis];
            int below = Math.Min((int)position, lattice.Sides[axis] - 2);
            int lower = lattice.Strides
                .Select((stride, i) => stride * (i == axis ? below : grown.Coordinate(unit, i)))
                .Sum();
            int upper = lower + lattice.Strides[axis];
            TensorPrimitives.Lerp(units[lower], units[upper], position - below, weights[unit]);
        }

        return (grown, weights);
    }

    /// <summary>
    /// The vectors whose products with an error are its coefficients on the axes. Each is the part of its axis that the
    /// others lack, scaled to meet that axis at 1. An axis that the others span keeps its projection.
    /// </summary>
    public static float[][] DualBasis(float[][] axes)
    {
        float[][] duals = new float[axes.Length][];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            float[] own = [.. axes[axis]];
            Remove(Orthonormalize([.. axes[..axis], .. axes[(axis + 1)..]]), own);
            float length = TensorPrimitives.Norm(own);
            duals[axis] = length < ShortestRemainder
                ? axes[axis]
                : Array.ConvertAll(own, value => value / (length * length));
        }

        return duals;
    }

    // At the lattice's border the unit itself stands in for the missing neighbour.
    private static float[] Direction(Lattice lattice, RowMatrix<float> units, int unit, int axis)
    {
        int coordinate = lattice.Coordinate(unit, axis), stride = lattice.Strides[axis];
        float[] direction = new float[units.Columns];
        int next = coordinate + 1 < lattice.Sides[axis] ? unit + stride : unit;
        int previous = coordinate > 0 ? unit - stride : unit;
        TensorPrimitives.Subtract(units[next], units[previous], direction);
        Vectors.Normalize(direction, direction);
        return direction;
    }

    private static float[][] Orthonormalize(float[][] vectors)
    {
        var basis = new List<float[]>();
        foreach (float[] vector in vectors.Select(original => original.ToArray()))
        {
            Remove(basis, vector);
            if (TensorPrimitives.Norm(vector) < ShortestRemainder)
                continue;
            Vectors.Normalize(vector, vector);
            basis.Add(vector);
        }

        return [.. basis];
    }

    private static void Remove(IEnumerable<float[]> basis, Span<float> vector)
    {
        foreach (float[] direction in basis)
            TensorPrimitives.MultiplyAdd(direction, -TensorPrimitives.Dot(vector, direction), vector, vector);
    }
}
