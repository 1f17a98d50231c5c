using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>
/// The total and the pooled within-class covariance of some rows. With many features they are taken along the
/// orthonormal rows of <paramref name="Basis"/>, which span the training rows; otherwise it is null.
/// </summary>
internal sealed record ClassScatter(RowMatrix<double> Total, RowMatrix<double> Within, RowMatrix<double>? Basis)
{
    // Decomposing a covariance costs the cube of its size.
    private const int MaximumSize = 1024;

    // The partial sums are the same at any thread count.
    private const int Parts = 4;

    public static ClassScatter Of(TrainingSet rows, ShapeRows shapes, double[] mean, FitContext context)
    {
        bool isWide = shapes.Size > Math.Min(rows.Count, MaximumSize);
        RowMatrix<double>? basis = isWide ? SpanOf(rows, shapes, mean, context) : null;
        context.Report(isWide ? 0.5 : 0);

        RowMatrix<double>? axes = basis?.Transpose();
        int size = basis?.Rows ?? shapes.Size;
        int[] classes = [.. rows.PresentClasses];
        RowMatrix<double> means = new(rows.ClassCount, shapes.Size), within = new(size, size);
        context.For(classes.Length, i => shapes.Mean(rows.RowsOf(classes[i])).CopyTo(means[classes[i]]));

        int[][] blocks = [.. Enumerable.Range(0, rows.Count).Chunk(Blocks.Rows)];
        int[][][] parts = [.. blocks.Chunk((blocks.Length + Parts - 1) / Parts)];
        FitContext summing = context.Part(isWide ? 0.5 : 1);
        RowMatrix<double>[] sums =
            summing.Map(parts, (part, share) => Sum(rows.Labels, shapes, part, means, axes, share));
        foreach (RowMatrix<double> sum in sums)
            within.SetToBlend(1, within, 1.0 / rows.Count, sum);

        foreach (int label in classes)
        {
            double share = (double)rows.RowsOf(label).Length / rows.Count;
            TensorPrimitives.Subtract(means[label], mean, means[label]);
            TensorPrimitives.Multiply(means[label], Math.Sqrt(share), means[label]);
        }

        RowMatrix<double> total = within.Clone();
        AddScatter(means, axes, total);
        return new ClassScatter(total, within, basis);
    }

    /// <summary>How many variances, largest first, exceed the rounding of features near 1; at least one.</summary>
    public static int RankOf(double[] variances) =>
        Math.Max(1, variances.Count(variance => variance > Math.Max(1e-13 * variances[0], 1e-14)));

    private static RowMatrix<double> Sum(
        int[] labels,
        ShapeRows shapes,
        int[][] blocks,
        RowMatrix<double> means,
        RowMatrix<double>? axes,
        FitContext context)
    {
        int size = axes?.Columns ?? shapes.Size;
        RowMatrix<double> sum = new(size, size), offsets = new(Blocks.Rows, shapes.Size);
        foreach ((int index, int[] block) in blocks.Index())
        {
            context.Report((double)index / blocks.Length);
            shapes.Read(block, offsets);
            for (int i = 0; i < block.Length; i++)
                TensorPrimitives.Subtract(offsets[i], means[labels[block[i]]], offsets[i]);

            AddScatter(offsets.Take(block.Length), axes, sum);
        }

        return sum;
    }

    private static void AddScatter(RowMatrix<double> offsets, RowMatrix<double>? axes, RowMatrix<double> sum)
    {
        RowMatrix<double> coordinates = axes is null ? offsets : MatrixProduct.Multiply(offsets, axes.Value);
        MatrixProduct.AddSymmetric(coordinates, coordinates, sum);
    }

    private static RowMatrix<double> SpanOf(TrainingSet rows, ShapeRows shapes, double[] mean, FitContext context)
    {
        // Classes take turns, so that a sample leaves out no small one.
        var random = new Random(context.Seed);
        int[] chosen = [.. rows.PresentClasses
            .SelectMany(label => rows.RowsOf(label).OrderBy(_ => random.Next()).Index())
            .OrderBy(member => member.Index)
            .Take(MaximumSize)
            .Select(member => member.Item)
            .Order()];
        var centred = new RowMatrix<double>(chosen.Length, shapes.Size);
        shapes.Read(chosen, centred);
        for (int row = 0; row < centred.Rows; row++)
            TensorPrimitives.Subtract(centred[row], mean, centred[row]);

        (double[] values, RowMatrix<double> axes) = RowSpan.Of(centred, context.Token);
        RowMatrix<double> basis = axes.Take(RankOf(Array.ConvertAll(values, value => value / chosen.Length)));
        for (int row = 0; row < basis.Rows; row++)
            Vectors.Normalize(basis[row]);
        return basis;
    }
}
