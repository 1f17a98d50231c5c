using System.Numerics.Tensors;

namespace Hsi.ML.Transforms;

/// <summary>Splits a spectrum into a shape of unit length and a brightness, the logarithm of its length.</summary>
internal static class ShapeAndBrightness
{
    /// <summary>The brightness, which is −∞ for a spectrum of zeros.</summary>
    public static double BrightnessOf(ReadOnlySpan<float> spectrum) => Math.Log(LengthOf(spectrum));

    /// <summary>Writes the shape and then the brightness. A spectrum of zeros takes the brightness given.</summary>
    public static void Write(ReadOnlySpan<float> spectrum, float brightnessOfZero, Span<float> result)
    {
        double length = LengthOf(spectrum);
        if (length is > 1e-30 and < 1e30)
        {
            TensorPrimitives.Multiply(spectrum, (float)(1 / length), result);
        }
        else
        {
            for (int band = 0; band < spectrum.Length; band++)
                result[band] = length == 0 ? 0 : (float)(spectrum[band] / length);
        }

        result[spectrum.Length] = length == 0 ? brightnessOfZero : (float)Math.Log(length);
    }

    private static double LengthOf(ReadOnlySpan<float> spectrum)
    {
        float energy = TensorPrimitives.SumOfSquares(spectrum);
        if (energy is > 1e-30f and < float.PositiveInfinity)
            return Math.Sqrt(energy);

        double sum = 0;
        foreach (double value in spectrum)
            sum += value * value;
        return Math.Sqrt(sum);
    }
}
