using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>The shape and brightness of training spectra, worked out when read so that no copy is held.</summary>
internal sealed class ShapeRows(FeatureRows spectra)
{
    /// <summary>The least brightness, which spectra of zeros are given.</summary>
    public float Darkest { get; } = (float)Enumerable.Range(0, spectra.Rows)
        .Select(row => ShapeAndBrightness.BrightnessOf(spectra[row]))
        .Where(double.IsFinite)
        .DefaultIfEmpty()
        .Min();

    public int Size => spectra.Columns + 1;

    /// <summary>Fills the first rows of a block.</summary>
    public void Read(int[] rows, RowMatrix<double> block)
    {
        float[] values = new float[Size];
        for (int i = 0; i < rows.Length; i++)
        {
            ShapeAndBrightness.Write(spectra[rows[i]], Darkest, values);
            TensorPrimitives.ConvertTruncating<float, double>(values, block[i]);
        }
    }

    public double[] Mean(IReadOnlyCollection<int> rows)
    {
        double[] sum = new double[Size];
        var block = new RowMatrix<double>(Math.Min(Blocks.Rows, rows.Count), Size);
        foreach (int[] chunk in rows.Chunk(Blocks.Rows))
        {
            Read(chunk, block);
            for (int i = 0; i < chunk.Length; i++)
                TensorPrimitives.Add<double>(sum, block[i], sum);
        }

        TensorPrimitives.Divide<double>(sum, rows.Count, sum);
        return sum;
    }
}
