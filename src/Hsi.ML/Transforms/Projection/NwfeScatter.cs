using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>The nonparametric scatter matrices of Kuo and Landgrebe's weighted feature extraction.</summary>
internal static class NwfeScatter
{
    // A neighbour this much nearer than the farthest, in squared distance, is the row itself or a duplicate of it.
    private const float Duplicate = 4e-6f;
    private const long BatchValues = 8_000_000;

    /// <summary>A class's weight is its prior over its size. With empirical priors that is the same for all.</summary>
    public static (RowMatrix<double> Between, RowMatrix<double> Within) Of(TrainingSet rows, FitContext context)
    {
        int size = rows.FeatureCount;
        RowMatrix<float>[] classes = [.. rows.PresentClasses.Select(label => rows.FeaturesOf(label).ToMatrix())];
        RowMatrix<double> between = new(size, size), within = new(size, size);

        // Sums are added in the order of the classes, so threads cannot change them. Batches bound the memory.
        int batchSize = (int)Math.Clamp(BatchValues / (2L * size * size), 1, classes.Length);
        foreach (int[] batch in Enumerable.Range(0, classes.Length).Chunk(batchSize))
        {
            FitContext share = context.Part((double)batch.Length / classes.Length);
            foreach (var sums in share.Map(batch, (target, part) => Towards(classes, target, part)))
            {
                between.SetToBlend(1, between, 1.0 / classes.Length, sums.Between);
                within.SetToBlend(1, within, 1.0 / classes.Length, sums.Within);
            }
        }

        return (between, within);
    }

    /// <summary>The scatter of every class's rows about their local means in one class.</summary>
    private static (RowMatrix<double> Between, RowMatrix<double> Within) Towards(
        RowMatrix<float>[] classes, int target, FitContext context)
    {
        RowMatrix<float> members = classes[target];
        int size = members.Columns;
        BlockFunction measure = new BlockDistances(members).CreateFunction(Blocks.Rows);
        RowMatrix<float> weights = new(Blocks.Rows, members.Rows), offsets = new(classes.Max(rows => rows.Rows), size);
        RowMatrix<double> between = new(size, size), within = new(size, size);
        var scatter = new ScatterAccumulator(size);
        for (int source = 0; source < classes.Length; source++)
        {
            context.Report((double)source / classes.Length);
            RowMatrix<float> rows = classes[source];
            double[] lengths = new double[rows.Rows];
            for (int first = 0; first < rows.Rows; first += Blocks.Rows)
            {
                int count = Math.Min(Blocks.Rows, rows.Rows - first);
                measure(rows.Slice(first, count), weights.Take(count));
                bool[] hasNeighbours = [.. Enumerable.Range(0, count).Select(row => ToWeights(weights[row]))];
                MatrixProduct.Multiply(weights.Take(count), members, offsets.Slice(first, count));
                for (int row = first; row < first + count; row++)
                {
                    TensorPrimitives.Subtract(rows[row], offsets[row], offsets[row]);
                    lengths[row] = hasNeighbours[row - first] ? TensorPrimitives.Norm(offsets[row]) : 0;
                }
            }

            double[] shares = [.. lengths.Select(length => length > 0 ? 1 / length : 0)];
            double total = shares.Sum();
            if (!(total > 0))
                continue;

            for (int row = 0; row < rows.Rows; row++)
                scatter.Add(source == target ? within : between, offsets[row], shares[row] / total);
            scatter.Flush();
        }

        return (between, within);
    }

    /// <summary>Turns squared distances into inverse-distance weights that sum to one.</summary>
    private static bool ToWeights(Span<float> values)
    {
        float limit = Duplicate * TensorPrimitives.Max(values);
        foreach (ref float value in values)
            value = value > limit ? value : float.PositiveInfinity;
        TensorPrimitives.ReciprocalSqrt(values, values);
        float sum = TensorPrimitives.Sum(values);
        TensorPrimitives.Divide(values, sum > 0 ? sum : 1, values);
        return sum > 0;
    }
}
