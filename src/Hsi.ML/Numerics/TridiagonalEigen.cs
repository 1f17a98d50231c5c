using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hsi.ML.Numerics;

/// <summary>
/// Decomposes a large symmetric matrix by Householder reflections and implicit QL steps (Golub and Van Loan, 8.3).
/// Every inner loop runs along a row, so it is vectorised and stays in the cache.
/// </summary>
internal static class TridiagonalEigen
{
    private const double Epsilon = 2.220446049250313e-16;
    private const int MaximumSteps = 100;
    private const int RowsPerPass = 16;
    private const int ColumnsPerPass = 64;
    private const int StepsPerPass = 32;

    public static SymmetricEigen Of(RowMatrix<double> matrix, CancellationToken token = default)
    {
        int size = matrix.Rows;
        RowMatrix<double> reflectors = matrix.Clone();
        double[] diagonal = new double[size], offDiagonal = new double[size];
        for (int row = size - 1; row > 0; row--)
        {
            token.ThrowIfCancellationRequested();
            offDiagonal[row - 1] = Reflect(reflectors, row);
        }

        for (int row = 0; row < size; row++)
            diagonal[row] = reflectors[row, row];
        RowMatrix<double> vectors = MultiplyReflections(reflectors, token);
        Diagonalize(diagonal, offDiagonal, vectors, token);
        int[] order = [.. Enumerable.Range(0, size).OrderByDescending(index => diagonal[index])];
        return new SymmetricEigen(Array.ConvertAll(order, index => diagonal[index]), vectors.Gather(order));
    }

    /// <summary>
    /// Clears a row of the lower triangle by the reflection I − v vᵀ, and stores v in its place.
    /// </summary>
    /// <returns>The value that is left beside the diagonal.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Reflect(RowMatrix<double> matrix, int row)
    {
        Span<double> v = matrix[row][..row];
        double length = Math.Sqrt(Dot(v, v));
        if (length < 1e-140)
        {
            v.Clear();
            return 0;
        }

        double remainder = -Math.CopySign(length, v[^1]);
        v[^1] -= remainder;
        TensorPrimitives.Divide(v, Math.Sqrt(length * Math.Abs(v[^1])), v);

        Span<double> image = new double[row];
        for (int i = 0; i < row; i++)
        {
            Span<double> lower = matrix[i][..(i + 1)];
            image[i] = Dot(lower, v);
            AddScaled(lower[..i], v[i], image);
        }

        AddScaled(v, -Dot(v, image) / 2, image);
        for (int i = 0; i < row; i++)
        {
            AddScaled(v[..(i + 1)], -image[i], matrix[i]);
            AddScaled(image[..(i + 1)], -v[i], matrix[i]);
        }

        return remainder;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static RowMatrix<double> MultiplyReflections(RowMatrix<double> reflectors, CancellationToken token)
    {
        int size = reflectors.Rows;
        var product = new RowMatrix<double>(size, size);
        for (int row = 0; row < size; row++)
            product[row, row] = 1;
        for (int first = 0; first < size; first += RowsPerPass)
        {
            token.ThrowIfCancellationRequested();
            for (int length = first + 1; length < size; length++)
            {
                Span<double> v = reflectors[length][..length];
                int end = Math.Min(first + RowsPerPass, length);
                for (int row = first; row < end; row++)
                    AddScaled(v, -Dot(v, product[row]), product[row]);
            }
        }

        return product;
    }

    private static void Diagonalize(
        double[] diagonal, double[] offDiagonal, RowMatrix<double> vectors, CancellationToken token)
    {
        int size = diagonal.Length;
        double negligible = Epsilon * diagonal.Concat(offDiagonal).Select(Math.Abs).DefaultIfEmpty().Max();
        List<Rotation> pending = [];
        for (int first = 0; first < size; first++)
        {
            for (int step = 0; step <= MaximumSteps; step++)
            {
                int last = first;
                while (last < size - 1 && Math.Abs(offDiagonal[last]) > negligible)
                    last++;
                if (last == first)
                    break;
                if (step == MaximumSteps)
                    throw new InvalidOperationException("The eigenvalues of a covariance did not converge.");

                Step(diagonal, offDiagonal, first, last, pending);
            }

            if (pending.Count >= StepsPerPass * size || first == size - 1)
            {
                token.ThrowIfCancellationRequested();
                Rotate(vectors, CollectionsMarshal.AsSpan(pending));
                pending.Clear();
            }
        }
    }

    /// <summary>One QL step with Wilkinson's shift on the diagonal d and the values e beside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(double[] d, double[] e, int first, int last, List<Rotation> rotations)
    {
        double gap = (d[first + 1] - d[first]) / (2 * e[first]);
        double pivot = d[last] - d[first] + e[first] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
        double sine = 1, cosine = 1, change = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sine * e[i], beside = cosine * e[i];
            double radius = Math.Sqrt(bulge * bulge + pivot * pivot);
            e[i + 1] = radius;
            if (radius == 0)
            {
                d[i + 1] -= change;
                e[last] = 0;
                return;
            }

            sine = bulge / radius;
            cosine = pivot / radius;
            double next = d[i + 1] - change;
            double mixed = (d[i] - next) * sine + 2 * cosine * beside;
            change = sine * mixed;
            d[i + 1] = next + change;
            pivot = cosine * mixed - beside;
            rotations.Add(new Rotation(i, cosine, sine));
        }

        d[first] -= change;
        e[first] = pivot;
        e[last] = 0;
    }

    // A strip of columns takes many steps' rotations while it is in the cache. Rows are padded to whole vectors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(RowMatrix<double> vectors, ReadOnlySpan<Rotation> rotations)
    {
        Span<Vector<double>> all = MemoryMarshal.Cast<double, Vector<double>>(vectors.Storage);
        int stride = vectors.Stride / Vector<double>.Count, strip = ColumnsPerPass / Vector<double>.Count;
        for (int first = 0; first < stride; first += strip)
        {
            int count = Math.Min(strip, stride - first);
            foreach (Rotation rotation in rotations)
            {
                Span<Vector<double>> upper = all.Slice(rotation.Row * stride + first, count);
                Span<Vector<double>> lower = all.Slice((rotation.Row + 1) * stride + first, count);
                Vector<double> cosine = new(rotation.Cosine), sine = new(rotation.Sine);
                for (int i = 0; i < upper.Length; i++)
                {
                    Vector<double> above = upper[i], below = lower[i];
                    upper[i] = cosine * above - sine * below;
                    lower[i] = sine * above + cosine * below;
                }
            }
        }
    }

    // These two are compiled in full at once. TensorPrimitives starts unoptimised, for longer than a small fit lasts.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(left);
        ReadOnlySpan<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(right);
        Vector<double> even = default, odd = default;
        int pairs = x.Length / 2;
        for (int i = 0; i < 2 * pairs; i += 2)
        {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }

        double sum = Vector.Sum(even + odd);
        for (int i = 2 * pairs * Vector<double>.Count; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> sum)
    {
        ReadOnlySpan<Vector<double>> x = MemoryMarshal.Cast<double, Vector<double>>(values);
        Span<Vector<double>> y = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var factors = new Vector<double>(factor);
        for (int i = 0; i < x.Length; i++)
            y[i] += x[i] * factors;
        for (int i = x.Length * Vector<double>.Count; i < values.Length; i++)
            sum[i] += values[i] * factor;
    }

    private readonly record struct Rotation(int Row, double Cosine, double Sine);
}
