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
    public static double[] InverseDeviations(
        RowMatrix<double> covariance, double[] mean, long rowCount, CancellationToken token = default)
    {
        int[] varying = VaryingBands(mean, band => covariance[band, band]);
        if (varying.Length == 0)
            return [.. mean.Select(_ => 1.0)];

        double[] deviations = [.. varying.Select(band => Math.Sqrt(covariance[band, band]))];
        var correlation = new RowMatrix<double>(varying.Length, varying.Length);
        for (int i = 0; i < varying.Length; i++)
        {
            for (int j = 0; j < varying.Length; j++)
                correlation[i, j] = covariance[varying[i], varying[j]] / (deviations[i] * deviations[j]);
        }

        double[] precisions = ShrunkPrecisions(TridiagonalEigen.Of(correlation, token), rowCount);
        double[] factors = new double[mean.Length];
        for (int i = 0; i < varying.Length; i++)
            factors[varying[i]] = Math.Sqrt(precisions[i]) / deviations[i];
        return factors;
    }

    /// <summary>The same from the rows themselves, at a cost that is linear in the bands when rows are fewer.</summary>
    public static double[] InverseDeviations(RowMatrix<float> rows, CancellationToken token)
    {
        double[] mean = Moments.Mean(rows), variances = Moments.Variances(rows, mean);
        int[] varying = VaryingBands(mean, band => variances[band]);
        if (varying.Length == 0)
            return [.. mean.Select(_ => 1.0)];

        double[] scales = [.. varying.Select(band => 1 / Math.Sqrt(variances[band] * rows.Rows))];
        var standardized = new RowMatrix<double>(rows.Rows, varying.Length);
        for (int row = 0; row < rows.Rows; row++)
        {
            Span<float> values = rows[row];
            Span<double> result = standardized[row];
            for (int i = 0; i < varying.Length; i++)
                result[i] = (values[varying[i]] - mean[varying[i]]) * scales[i];
        }

        double[] precisions = Precisions(standardized, token);
        double[] factors = new double[mean.Length];
        for (int i = 0; i < varying.Length; i++)
            factors[varying[i]] = Math.Sqrt(precisions[i] / variances[varying[i]]);
        return factors;
    }

    private static int[] VaryingBands(double[] mean, Func<int, double> variance) =>
        [.. Enumerable.Range(0, mean.Length)
            .Where(band => Math.Sqrt(variance(band)) > ConstantSpread * Math.Abs(mean[band]))];

    private static double[] Precisions(RowMatrix<double> standardized, CancellationToken token)
    {
        int bands = standardized.Columns, rowCount = standardized.Rows;
        if (bands <= rowCount)
        {
            var correlation = new RowMatrix<double>(bands, bands);
            MatrixProduct.AddSymmetric(standardized, standardized, correlation);
            return ShrunkPrecisions(TridiagonalEigen.Of(correlation, token), rowCount);
        }

        // Woodbury's identity: what the span of the rows leaves of a band is held by the ridge alone.
        (double[] values, RowMatrix<double> axes) = RowSpan.Of(standardized, token);
        double ridge = Ridge(Median(values, rowCount), bands, rowCount);
        double[] explained = new double[bands];
        for (int k = 0; k < rowCount; k++)
        {
            Span<double> axis = axes[k];
            double weight = 1 / (Math.Max(0, values[k]) + ridge);
            for (int band = 0; band < bands; band++)
                explained[band] += axis[band] * axis[band] * weight;
        }

        // A band's residual cannot vary more than the band does, whatever the rounding.
        return Array.ConvertAll(explained, share => Math.Max((1 - share) / ridge, 1 / (1 + ridge)));
    }

    private static double Median(double[] eigenvalues, long rowCount) =>
        Math.Max(eigenvalues[Math.Clamp(rowCount - 1, 1, eigenvalues.Length) / 2], 1e-10);

    // With few rows per band the regression fits noise too. A ridge then moves the result towards standardising.
    private static double Ridge(double median, int bands, long rowCount) =>
        median * Math.Clamp(Math.Pow((double)bands / rowCount, 2), 1e-3, 1);

    private static double[] ShrunkPrecisions(SymmetricEigen eigen, long rowCount)
    {
        int bands = eigen.Values.Length;
        double median = Median(eigen.Values, rowCount), ridge = Ridge(median, bands, rowCount);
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
