using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Hsi.ML.Numerics;

/// <summary>Small operations on one vector that <see cref="TensorPrimitives"/> lacks or does slowly.</summary>
internal static class Vectors
{
    public static bool AllFinite(ReadOnlySpan<float> values) => values.IsEmpty || TensorPrimitives.IsFiniteAll(values);

    /// <summary>The first position of the smallest value; 0 when every value is NaN.</summary>
    public static int IndexOfMin(ReadOnlySpan<float> values)
    {
        int width = Vector<float>.Count;
        float smallest = float.PositiveInfinity;
        if (values.Length < width)
        {
            foreach (float value in values)
                smallest = value < smallest ? value : smallest;
        }
        else
        {
            var lanes = new Vector<float>(values[^width..]);
            for (int i = 0; i + width < values.Length; i += width)
                lanes = Vector.MinNative(lanes, new Vector<float>(values[i..]));
            for (int lane = 0; lane < width; lane++)
                smallest = lanes[lane] < smallest ? lanes[lane] : smallest;

            var wanted = new Vector<float>(smallest);
            for (int i = 0; i + width <= values.Length; i += width)
            {
                if (Vector.EqualsAny(new Vector<float>(values[i..]), wanted))
                    return i + Vector.IndexOf(new Vector<float>(values[i..]), smallest);
            }
        }

        return Math.Max(0, values.IndexOf(smallest));
    }

    /// <summary>The first position of the largest of a few finite values.</summary>
    public static int IndexOfMax(ReadOnlySpan<float> values)
    {
        float largest = float.NegativeInfinity;
        foreach (float value in values)
            largest = float.MaxNative(largest, value);
        int index = 0;
        while (index < values.Length - 1 && values[index] != largest)
            index++;
        return index;
    }

    /// <summary>The positions of the smallest and the second smallest of two or more values.</summary>
    public static (int First, int Second) IndicesOfTwoLeast(Span<float> values)
    {
        int first = IndexOfMin(values);
        (float smallest, values[first]) = (values[first], float.PositiveInfinity);
        int second = IndexOfMin(values);
        values[first] = smallest;
        return (first, second);
    }

    /// <summary>The lane-wise sum of the squares of <paramref name="count"/> vectors that lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> SumOfSquares(ReadOnlySpan<float> values, int count, int stride)
    {
        Vector<float> sum = default;
        for (int start = 0; count > 0; count--, start += stride)
        {
            var lanes = new Vector<float>(values[start..]);
            sum = Vector.MultiplyAddEstimate(lanes, lanes, sum);
        }

        return sum;
    }

    /// <summary>Scales to unit length and returns the former length. A zero vector stays zero.</summary>
    public static double Normalize(Span<double> values)
    {
        double length = TensorPrimitives.Norm<double>(values);
        if (length > 0)
            TensorPrimitives.Multiply(values, 1 / length, values);
        return length;
    }

    /// <summary>Writes the vector scaled to unit length. A zero vector stays zero.</summary>
    public static void Normalize(ReadOnlySpan<float> values, Span<float> unit)
    {
        float energy = TensorPrimitives.SumOfSquares(values);
        if (energy is > 1e-30f and < float.PositiveInfinity)
        {
            TensorPrimitives.Multiply(values, 1 / MathF.Sqrt(energy), unit);
            return;
        }

        // The squares left single precision's range, or the vector is zero or missing.
        float largest = MathF.Abs(TensorPrimitives.MaxMagnitude(values));
        TensorPrimitives.Divide(values, largest == 0 ? 1 : largest, unit);
        if (largest != 0)
            TensorPrimitives.Divide(unit, TensorPrimitives.Norm(unit), unit);
    }
}
