using System.Numerics.Tensors;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Costs for classes that are sets of points: the log of the squared distance to each one's nearest.</summary>
internal sealed class NearestPrototype
{
    // Keeps the logarithm finite for a row that lies on a prototype.
    private const float Smallest = 1e-30f;

    private readonly BlockDistances _distances;
    private readonly int[] _classes;

    public NearestPrototype(
        RowMatrix<float> prototypes, int[] classes, int classCount, ReadOnlySpan<float> scales = default)
    {
        Invariant.Require(classes.Length > 0 && classes.Length == prototypes.Rows && classes.Max() < classCount);
        (_distances, _classes) = (new BlockDistances(prototypes, scales), classes);
    }

    public BlockFunction CreateFunction(int maximumRows)
    {
        BlockFunction computeDistances = _distances.CreateFunction(maximumRows);
        var distances = new RowMatrix<float>(maximumRows, _classes.Length);
        return (input, costs) =>
        {
            computeDistances(input, distances.Take(input.Rows));
            for (int row = 0; row < input.Rows; row++)
            {
                Span<float> nearest = costs[row], toPrototypes = distances[row];
                nearest.Fill(float.PositiveInfinity);
                for (int prototype = 0; prototype < toPrototypes.Length; prototype++)
                {
                    ref float least = ref nearest[_classes[prototype]];
                    least = float.MinNative(least, toPrototypes[prototype]);
                }

                TensorPrimitives.Add(nearest, Smallest, nearest);
                TensorPrimitives.Log(nearest, nearest);
            }
        };
    }
}
