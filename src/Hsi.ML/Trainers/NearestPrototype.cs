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
    private readonly RowMatrix<float> _prototypes;
    private readonly float[] _scales;
    private readonly int[] _classes;
    private readonly int _classCount;

    public NearestPrototype(
        RowMatrix<float> prototypes, int[] classes, int classCount, ReadOnlySpan<float> scales = default)
    {
        Invariant.Require(classes.Length > 0 && classes.Length == prototypes.Rows && classes.Max() < classCount);
        _distances = new BlockDistances(prototypes, scales);
        _prototypes = prototypes;
        _scales = scales.ToArray();
        _classes = classes;
        _classCount = classCount;
    }

    public string Export(OnnxGraph graph, string input)
    {
        string nearest = graph.LeastByClass(graph.SquaredDistances(input, _prototypes, _scales), _classes, _classCount);
        return graph.Op("Log", graph.Op("Add", nearest, graph.Float(Smallest)));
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
