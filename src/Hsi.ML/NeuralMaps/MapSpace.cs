using System.Numerics.Tensors;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

/// <summary>Where maps learn: rows are centred, which keeps distances accurate, and scaled by the metric.</summary>
internal sealed class MapSpace
{
    private readonly float[] _centre;

    public MapSpace(RowMatrix<float> rows, float[]? scales = null)
    {
        if (scales is not null && scales.Length != rows.Columns)
            throw Errors.Mismatch($"The metric has {scales.Length} features, but the data has {rows.Columns}.");
        _centre = Array.ConvertAll(Moments.Mean(rows), value => (float)value);
        Scales = scales ?? [.. _centre.Select(_ => 1f)];
        Rows = rows.Clone();
        Enter(Rows);
        if (!float.IsFinite(TensorPrimitives.SumOfSquares(Rows.Storage)))
            throw Errors.Overflow();
    }

    public float[] Scales { get; }

    /// <summary>The training sample in this space.</summary>
    public RowMatrix<float> Rows { get; }

    public void Enter(RowMatrix<float> rows)
    {
        for (int row = 0; row < rows.Rows; row++)
        {
            TensorPrimitives.Subtract(rows[row], _centre, rows[row]);
            TensorPrimitives.Multiply(rows[row], Scales, rows[row]);
        }
    }

    /// <summary>Returns points to the input's units. A feature that the metric ignores gets its mean.</summary>
    public RowMatrix<float> Leave(RowMatrix<float> points)
    {
        float[] inverses = Array.ConvertAll(Scales, scale => scale > 1e-30f ? 1 / scale : 0);
        var result = new RowMatrix<float>(points.Rows, points.Columns);
        for (int row = 0; row < points.Rows; row++)
            TensorPrimitives.MultiplyAdd(points[row], inverses, _centre, result[row]);
        return result;
    }
}
