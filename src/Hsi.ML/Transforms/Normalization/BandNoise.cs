using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>Estimates each band's noise as what is left when the band is regressed on all the others.</summary>
internal static class BandNoise
{
    // A spread below this share of a band's level is the rounding of single precision.
    private const double ConstantSpread = 2e-7;

    // Directions this far below the median eigenvalue are exact dependences: duplicated or interpolated bands.
    private const double Dependence = 1e-4;

    /// <summary>One over each band's noise deviation, √diag(Σ⁻¹); zero for a constant band.</summary>
    public static double[] InverseDeviations(RowMatrix<double> covariance, double[] mean, long rowCount)
    {
        int[] varying = [.. Enumerable.Range(0, mean.Length)
            .Where(band => Math.Sqrt(covariance[band, band]) > ConstantSpread * Math.Abs(mean[band]))];
        if (varying.Length == 0)
            return [.. mean.Select(_ => 1.0)];

        double[] deviations = [.. varying.Select(band => Math.Sqrt(covariance[band, band]))];
        var correlation = new RowMatrix<double>(varying.Length, varying.Length);
        for (int i = 0; i < varying.Length; i++)
        {
            for (int j = 0; j < varying.Length; j++)
                correlation[i, j] = covariance[varying[i], varying[j]] / (deviations[i] * deviations[j]);
        }

        double[] precisions = ShrunkPrecisions(SymmetricEigen.Of(correlation), rowCount);
        double[] factors = new double[mean.Length];
        for (int i = 0; i < varying.Length; i++)
            factors[varying[i]] = Math.Sqrt(precisions[i]) / deviations[i];
        return factors;
    }

    // With few rows per band the regression fits noise too. A ridge then moves the result towards standardising.
    private static double[] ShrunkPrecisions(SymmetricEigen eigen, long rowCount)
    {
        int bands = eigen.Values.Length, rank = (int)Math.Clamp(rowCount - 1, 1, bands);
        double median = Math.Max(eigen.Values[rank / 2], 1e-10);
        double ridge = median * Math.Clamp(Math.Pow((double)bands / rowCount, 2), 1e-3, 1);
        double[] precisions = new double[bands];
        for (int k = 0; k < bands; k++)
        {
            double value = Math.Max(0, eigen.Values[k]);
            bool isDependence = rowCount > 2 * bands && value < Dependence * median && median > 1e-10;
            if (isDependence)
                continue;

            for (int band = 0; band < bands; band++)
                precisions[band] += eigen.Vectors[k, band] * eigen.Vectors[k, band] / (value + ridge);
        }

        return precisions;
    }
}
