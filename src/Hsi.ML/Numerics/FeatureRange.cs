using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>Maps each feature's range in the training rows to [0, 1]. A constant feature maps to 0.</summary>
internal sealed record FeatureRange(float[] Minimums, float[] Widths)
{
    public float[] Scales => Array.ConvertAll(Widths, width => width > 1e-30f ? 1 / width : 0);

    public static FeatureRange Of(FeatureRows rows)
    {
        float[] minimums = [.. rows[0]], maximums = [.. rows[0]];
        for (int row = 1; row < rows.Rows; row++)
        {
            TensorPrimitives.Min(minimums, rows[row], minimums);
            TensorPrimitives.Max(maximums, rows[row], maximums);
        }

        return new FeatureRange(minimums, [.. maximums.Zip(minimums, (high, low) => high - low)]);
    }

    public RowMatrix<float> ToUnit(FeatureRows rows)
    {
        float[] scales = Scales;
        var scaled = new RowMatrix<float>(rows.Rows, rows.Columns);
        for (int row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.Subtract(rows[row], Minimums, scaled[row]);
            TensorPrimitives.Multiply(scaled[row], scales, scaled[row]);
        }

        return scaled;
    }

    public RowMatrix<float> FromUnit(RowMatrix<float> scaled)
    {
        var rows = new RowMatrix<float>(scaled.Rows, scaled.Columns);
        for (int row = 0; row < rows.Rows; row++)
            TensorPrimitives.MultiplyAdd(scaled[row], Widths, Minimums, rows[row]);
        return rows;
    }
}
