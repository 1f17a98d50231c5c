using System.Numerics.Tensors;

namespace Hsi.ML.Transforms;

/// <summary>Fits a polynomial by least squares, as weights on the values that it is fitted to.</summary>
internal static class LocalPolynomial
{
    /// <summary>The weights that give a derivative of the fitted polynomial at offset zero.</summary>
    /// <param name="offsets">Where the values lie. They are distinct, and more than the order.</param>
    /// <param name="order">The degree of the polynomial.</param>
    /// <param name="derivative">Which derivative; 0 for the value.</param>
    public static double[] Weights(double[] offsets, int order, int derivative)
    {
        int count = offsets.Length;
        double[] weights = new double[count];
        if (derivative > order)
            return weights;

        // Polynomials that are orthonormal on the offsets avoid the ill-conditioned normal equations.
        // Each is held as its values at the offsets, followed by its derivatives at zero.
        List<double[]> basis = [];
        double[] next = [.. Enumerable.Repeat(1.0, count + 1), .. new double[derivative]];
        for (int degree = 0; degree <= order; degree++)
        {
            foreach (double[] lower in basis)
            {
                double overlap = TensorPrimitives.Dot<double>(next.AsSpan(0, count), lower.AsSpan(0, count));
                TensorPrimitives.MultiplyAdd<double>(lower, -overlap, next, next);
            }

            TensorPrimitives.Divide<double>(next, TensorPrimitives.Norm<double>(next.AsSpan(0, count)), next);
            TensorPrimitives.MultiplyAdd<double>(next.AsSpan(0, count), next[^1], weights, weights);
            basis.Add(next);
            next = TimesOffset(next, offsets);
        }

        return weights;
    }

    private static double[] TimesOffset(double[] polynomial, double[] offsets)
    {
        int count = offsets.Length;
        double[] product = new double[polynomial.Length];
        TensorPrimitives.Multiply<double>(polynomial.AsSpan(0, count), offsets, product);
        for (int derivative = 1; derivative < polynomial.Length - count; derivative++)
            product[count + derivative] = derivative * polynomial[count + derivative - 1];
        return product;
    }
}
