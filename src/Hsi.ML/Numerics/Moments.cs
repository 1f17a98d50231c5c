using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>Means and covariances of single-precision rows, summed in double precision.</summary>
internal static class Moments
{
    public static double[] Mean(FeatureRows rows)
    {
        double[] sum = new double[rows.Columns], values = new double[rows.Columns];
        for (int row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.ConvertTruncating<float, double>(rows[row], values);
            TensorPrimitives.Add<double>(sum, values, sum);
        }

        TensorPrimitives.Divide<double>(sum, Math.Max(1, rows.Rows), sum);
        return sum;
    }

    /// <summary>The mean of rows with weights, or without if they are null.</summary>
    public static double[] WeightedMean(FeatureRows rows, double[]? weights)
    {
        if (weights is null)
            return Mean(rows);

        double[] sum = new double[rows.Columns], values = new double[rows.Columns];
        for (int row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.ConvertTruncating<float, double>(rows[row], values);
            TensorPrimitives.MultiplyAdd<double>(values, weights[row], sum, sum);
        }

        TensorPrimitives.Divide<double>(sum, weights.Sum(), sum);
        return sum;
    }

    /// <summary>The covariance about their mean of rows with weights, or without if they are null.</summary>
    public static RowMatrix<double> WeightedCovariance(FeatureRows rows, double[]? weights)
    {
        double[] mean = WeightedMean(rows, weights);
        double total = weights?.Sum() ?? rows.Rows;
        var covariance = new RowMatrix<double>(rows.Columns, rows.Columns);
        var scatter = new ScatterAccumulator(rows.Columns);
        for (int row = 0; row < rows.Rows; row++)
            scatter.Add(covariance, rows[row], (weights?[row] ?? 1) / total, mean);
        scatter.Flush();
        return covariance;
    }

    /// <summary>The diagonal of <see cref="Covariance"/>.</summary>
    public static double[] Variances(FeatureRows rows, double[] mean)
    {
        double[] sum = new double[rows.Columns], offsets = new double[rows.Columns];
        for (int row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.ConvertTruncating<float, double>(rows[row], offsets);
            TensorPrimitives.Subtract<double>(offsets, mean, offsets);
            TensorPrimitives.MultiplyAdd<double>(offsets, offsets, sum, sum);
        }

        TensorPrimitives.Divide<double>(sum, Math.Max(1, rows.Rows), sum);
        return sum;
    }

    /// <summary>The covariance about <paramref name="mean"/>, divided by the number of rows.</summary>
    public static RowMatrix<double> Covariance(FeatureRows rows, double[] mean)
    {
        var covariance = new RowMatrix<double>(rows.Columns, rows.Columns);
        var scatter = new ScatterAccumulator(rows.Columns);
        for (int row = 0; row < rows.Rows; row++)
            scatter.Add(covariance, rows[row], 1.0 / rows.Rows, mean);
        scatter.Flush();
        return covariance;
    }

    /// <summary>
    /// Raises the diagonal, in place, just enough to invert a covariance that has constant or duplicated features.
    /// Where it is zero, <paramref name="reference"/> gives the scale.
    /// </summary>
    public static RowMatrix<double> MakeDefinite(RowMatrix<double> covariance, RowMatrix<double> reference)
    {
        double[] raises = DefiniteRaises(Diagonal(covariance), Diagonal(reference));
        for (int i = 0; i < covariance.Rows; i++)
            covariance[i, i] += raises[i];
        return covariance;
    }

    /// <summary>What <see cref="MakeDefinite"/> adds, given the two diagonals.</summary>
    public static double[] DefiniteRaises(double[] variances, double[] reference)
    {
        double[] scales = [.. variances.Zip(reference, Math.Max)];
        double largest = scales.Max();
        double ofConstant = largest > 0 ? largest : 1;
        return Array.ConvertAll(scales, own => own > 1e-16 * largest ? 1e-7 * own : ofConstant);
    }

    /// <summary>The unit vector along which some centred rows spread most, by power iteration.</summary>
    public static float[] PrincipalDirection(RowMatrix<float> vectors, int[] members, int iterations)
    {
        int longest = members.MaxBy(row => TensorPrimitives.Norm(vectors[row]));
        float[] direction = new float[vectors.Columns], next = [.. vectors[longest]];
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            Vectors.Normalize(next, direction);
            Array.Clear(next);
            foreach (int row in members)
                TensorPrimitives.MultiplyAdd(vectors[row], TensorPrimitives.Dot(vectors[row], direction), next, next);
        }

        return direction;
    }

    private static double[] Diagonal(RowMatrix<double> matrix) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(i => matrix[i, i])];
}
