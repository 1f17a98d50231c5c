using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// Minus the log of every weighted Gaussian's density. One matrix product whitens a row for all of them.
/// </summary>
internal sealed class ComponentCosts
{
    private readonly float[] _centre, _constants;

    // Column j · Count + k gives whitened feature j of component k. Row 0 holds the offsets, to be multiplied by one.
    private readonly RowMatrix<float> _whiteners;
    private readonly Lazy<ComponentRace> _race;

    public ComponentCosts(IReadOnlyList<(MixtureComponent Component, double Prior)> components)
    {
        Invariant.Require(components.Count > 0);
        int size = components[0].Component.Mean.Count;
        Invariant.Require(components.All(c => c.Component.Mean.Count == size));
        Count = components.Count;
        _centre = [.. Enumerable.Range(0, size).Select(i => (float)components.Average(c => c.Component.Mean[i]))];
        _constants = new float[Count + Vector<float>.Count];
        _whiteners = new RowMatrix<float>(1 + size, size * Count);
        _race = new(() => new ComponentRace([.. components.Select(c => c.Component)], _centre, _constants));
        var whitener = new RowMatrix<double>(size, size);
        foreach ((int k, (MixtureComponent component, double prior)) in components.Index())
        {
            double logDeterminant = Cholesky.Whiten(component.CovarianceMatrix, whitener);
            Invariant.Require(double.IsFinite(logDeterminant), "positive definite covariances");
            double logNormalizer = (logDeterminant + size * Math.Log(Math.Tau)) / 2;
            _constants[k] = (float)(logNormalizer - Math.Log(prior * component.Weight));
            double[] shift = [.. component.Mean.Select((value, i) => _centre[i] - value)];
            for (int j = 0; j < size; j++)
            {
                _whiteners[0, j * Count + k] = (float)TensorPrimitives.Dot<double>(whitener[j], shift);
                for (int i = 0; i <= j; i++)
                    _whiteners[1 + i, j * Count + k] = (float)whitener[j, i];
            }
        }
    }

    public int Count { get; }

    public int InputSize => _centre.Length;

    public string Export(OnnxGraph graph, string input)
    {
        string centred = graph.Op("Sub", input, graph.Floats(_centre, InputSize));
        string product = graph.Op("MatMul", centred, graph.Matrix(_whiteners.Slice(1, InputSize)));
        string whitened = graph.Reshape(graph.Op("Add", product, graph.Matrix(_whiteners.Take(1))), InputSize, Count);
        string halves = graph.Op("Mul", graph.Reduce("ReduceSumSquare", whitened, 1, keep: false), graph.Float(0.5f));
        return graph.Op("Add", halves, graph.Floats(_constants[..Count], Count));
    }

    /// <summary>A cost that is more than the margin above the lowest may come out as any other such value.</summary>
    public BlockFunction CreateWinnerFunction(int maximumRows, float margin) => InputSize < ComponentRace.FewestFeatures
        ? CreateFunction(maximumRows)
        : _race.Value.CreateFunction(maximumRows, margin);

    public BlockFunction CreateFunction(int maximumRows)
    {
        // The spare row lets the last vector of components be read whole.
        RowMatrix<float> centred = new(maximumRows, 1 + InputSize), whitened = new(maximumRows + 1, _whiteners.Columns);
        return (input, costs) =>
        {
            for (int row = 0; row < input.Rows; row++)
            {
                centred[row, 0] = 1;
                TensorPrimitives.Subtract(input[row], _centre, centred[row][1..]);
            }

            MatrixProduct.MultiplyStaircase(centred.Take(input.Rows), _whiteners, Count, whitened.Take(input.Rows));
            for (int row = 0; row < input.Rows; row++)
                Combine(whitened.Slice(row, 2).Storage, costs.Slice(row, 1).Storage);
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(ReadOnlySpan<float> whitened, Span<float> costs)
    {
        for (int first = 0; first < Count; first += Vector<float>.Count)
        {
            Vector<float> distances = Vectors.SumOfSquares(whitened[first..], InputSize, stride: Count);
            (0.5f * distances + new Vector<float>(_constants, first)).CopyTo(costs[first..]);
        }
    }
}
