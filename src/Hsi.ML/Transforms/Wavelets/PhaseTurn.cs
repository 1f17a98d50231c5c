namespace Hsi.ML.Transforms;

/// <summary>
/// Multiplication of the dual tree's coefficients by e^(−iπ/4). The two trees' atoms are mirror images of each
/// other, so their sum, the new real part, is even, and their difference, the new imaginary part, is odd.
/// </summary>
internal static class PhaseTurn
{
    private static readonly double Half = Math.Sqrt(0.5);

    /// <summary>The terms of one turned coefficient, in a subband whose real and imaginary parts alternate.</summary>
    public static (int Sample, double Weight)[] TapsOf(int index) =>
        index % 2 == 0 ? [(index, Half), (index + 1, Half)] : [(index - 1, -Half), (index, Half)];

    /// <summary>Turns a subband back. The turn is orthonormal, so its transpose is its inverse.</summary>
    public static double[] Undo(double[] turned)
    {
        double[] subband = new double[turned.Length];
        for (int i = 0; i < turned.Length; i++)
        {
            foreach ((int sample, double weight) in TapsOf(i))
                subband[sample] += weight * turned[i];
        }

        return subband;
    }
}
