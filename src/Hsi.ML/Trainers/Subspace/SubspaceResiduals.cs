using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>The squared distance from each row to each class's subspace.</summary>
/// <remarks>
/// |x|² − Σ(bⱼ·x)² would lose four of seven digits, since spectra lie very close to every subspace. So a row is
/// split as x = a·m + e, with m the data's mean direction, and each basis is rotated until only its first vector, cos
/// θ·m + sin θ·u, has a part along m. With t = u·e, the distance is a sum of small terms:
/// |e|² − t² + (a sin θ − t cos θ)² − Σⱼ₌₂(bⱼ·e)².
/// </remarks>
internal sealed class SubspaceResiduals
{
    // The terms above are exact to about this share of |e|².
    private const float Resolution = 1e-6f;
    private const float Smallest = 1e-30f;

    private readonly float[] _axis;
    private readonly int _classCount, _dimension;

    // Column j · classCount + c holds vector j of class c, so that the sum over j runs on all classes at once.
    private readonly RowMatrix<float> _directions;
    private readonly float[] _sines, _cosines, _floors;

    public SubspaceResiduals(float[] axis, int classCount, int dimension)
    {
        _axis = axis;
        _classCount = classCount;
        _dimension = dimension;
        _directions = new RowMatrix<float>(axis.Length, classCount * dimension);
        int lanes = classCount + Vector<float>.Count;
        (_sines, _cosines) = (new float[lanes], new float[lanes]);
        _floors = [.. Enumerable.Repeat(float.PositiveInfinity, lanes)];
    }

    /// <summary>The direction of the rows' mean.</summary>
    public static float[] AxisOf(FeatureRows rows)
    {
        double[] mean = Moments.Mean(rows);
        if (Vectors.Normalize(mean) == 0)
            mean[0] = 1;
        return Array.ConvertAll(mean, value => (float)value);
    }

    /// <summary>
    /// Sets a class's orthonormal basis. A class that is given none is infinitely far from every row.
    /// </summary>
    public void SetBasis(int label, RowMatrix<double> basis)
    {
        double[] axis = Array.ConvertAll(_axis, value => (double)value);
        Vectors.Normalize(axis);
        double[] mirror = new double[basis.Rows], mirrored = new double[axis.Length], vector = new double[axis.Length];
        for (int j = 0; j < basis.Rows; j++)
            mirror[j] = TensorPrimitives.Dot<double>(basis[j], axis);

        // A Householder reflection of the basis turns its first vector towards the axis.
        Vectors.Normalize(mirror);
        mirror[0] += Math.CopySign(1, mirror[0]);
        Vectors.Normalize(mirror);
        for (int j = 0; j < basis.Rows; j++)
            TensorPrimitives.MultiplyAdd(basis[j], mirror[j], mirrored, mirrored);

        for (int j = 0; j < _dimension; j++)
        {
            if (j < basis.Rows)
                TensorPrimitives.MultiplyAdd(mirrored, -2 * mirror[j], basis[j], vector);
            else
                Array.Clear(vector);
            if (j == 0)
            {
                double cosine = TensorPrimitives.Dot<double>(vector, axis);
                TensorPrimitives.MultiplyAdd(axis, -cosine, vector, vector);
                (_cosines[label], _sines[label]) = ((float)cosine, (float)Vectors.Normalize(vector));
            }

            for (int band = 0; band < vector.Length; band++)
                _directions[band, j * _classCount + label] = (float)vector[band];
        }

        _floors[label] = Smallest;
    }

    public string Export(OnnxGraph graph, string input)
    {
        string ForEachClass(float[] values) => graph.Floats(values[.._classCount], _classCount);

        string along = graph.Op("MatMul", input, graph.Floats(_axis, _axis.Length, 1));
        string remainder = graph.Op("Sub", input, graph.Op("Mul", along, graph.Floats(_axis, _axis.Length)));
        string energy = graph.Reduce("ReduceSumSquare", remainder, 1, keep: true);
        string projections = graph.Op("MatMul", remainder, graph.Matrix(_directions));
        string byClass = graph.Reshape(projections, _dimension, _classCount);
        string inside = graph.Reduce("ReduceSumSquare", byClass, 1, keep: false);
        string t = graph.Columns(projections, 0, _classCount);
        string tilt = graph.Op(
            "Sub", graph.Op("Mul", along, ForEachClass(_sines)), graph.Op("Mul", t, ForEachClass(_cosines)));
        string outside = graph.Op(
            "Max", graph.Op("Sub", energy, inside), graph.Op("Mul", energy, graph.Float(Resolution)));
        return graph.Op("Add", graph.Op("Add", outside, graph.Op("Mul", tilt, tilt)), ForEachClass(_floors));
    }

    public BlockFunction CreateFunction(int maximumRows)
    {
        var axis = RowMatrix<float>.FromRows([_axis], _axis.Length);
        var remainders = new RowMatrix<float>(maximumRows, _axis.Length);

        // The spare row lets the last vector of classes be read whole.
        var projections = new RowMatrix<float>(maximumRows + 1, _directions.Columns);
        var parts = new (float Along, float Energy)[maximumRows];
        return (input, residuals) =>
        {
            RowKernels.Split(input, axis, remainders.Take(input.Rows), parts);
            MatrixProduct.Multiply(remainders.Take(input.Rows), _directions, projections.Take(input.Rows));
            Combine(parts.AsSpan(0, input.Rows), projections, residuals);
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Combine(
        ReadOnlySpan<(float Along, float Energy)> parts, RowMatrix<float> projections, RowMatrix<float> residuals)
    {
        nint step = _classCount;
        int dimension = _dimension;
        Span<float> results = residuals.Storage;
        fixed (float* start = projections.Storage)
        {
            for (int first = 0; first < _classCount; first += Vector<float>.Count)
            {
                Vector<float> sines = new(_sines, first), cosines = new(_cosines, first), floors = new(_floors, first);
                for (int row = 0; row < parts.Length; row++)
                {
                    (float along, float energy) = parts[row];
                    float* next = start + (nint)row * projections.Stride + first;
                    Vector<float> tilt = along * sines - Vector.Load(next) * cosines;

                    // Two chains hide the latency of the multiply-add.
                    Vector<float> even = default, odd = default;
                    for (int j = 0; j < dimension; j += 2, next += 2 * step)
                    {
                        Vector<float> one = Vector.Load(next);
                        Vector<float> other = j + 1 < dimension ? Vector.Load(next + step) : default;
                        even = Vector.MultiplyAddEstimate(one, one, even);
                        odd = Vector.MultiplyAddEstimate(other, other, odd);
                    }

                    Vector<float> inside = even + odd;
                    Vector<float> outside = Vector.Max(new Vector<float>(energy) - inside, new(Resolution * energy));
                    (outside + tilt * tilt + floors).CopyTo(results[(row * residuals.Stride + first)..]);
                }
            }
        }
    }
}
