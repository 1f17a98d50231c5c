using System.Numerics.Tensors;

namespace Hsi.ML.Models;

/// <summary>
/// Makes each output band a weighted sum of a few input bands, plus an offset. Choosing, reordering, resampling and
/// changing units are all such maps.
/// </summary>
internal sealed class BandMap
{
    private readonly float[][] _weights;
    private readonly float[] _firstWeights;
    private readonly float[] _offsets;
    private readonly bool[] _isRun;

    public BandMap(IEnumerable<Sum> sums)
    {
        Sums = [.. sums];
        _weights = [.. Sums.Select(sum => Array.ConvertAll(sum.Weights, weight => (float)weight))];
        _firstWeights = [.. _weights.Select(weights => weights[0])];
        _offsets = [.. Sums.Select(sum => (float)sum.Offset)];
        _isRun = [.. Sums.Select(sum => sum.Sources.Index().All(band => band.Item == sum.Sources[0] + band.Index))];
        KeepsOrder = Sums.Index().All(band => band.Item.Sources is [int source] && source == band.Index);
        OnlySelects = Sums.All(sum => sum is { Weights: [1], Offset: 0 });
    }

    public Sum[] Sums { get; }

    /// <summary>Whether every output is one input, unchanged.</summary>
    public bool OnlySelects { get; }

    /// <summary>Whether every output is made from the input in the same place.</summary>
    public bool KeepsOrder { get; }

    /// <summary>The inputs that are read, ascending.</summary>
    public int[] Sources => [.. Sums.SelectMany(sum => sum.Sources).Distinct().Order()];

    public static BandMap Selecting(IEnumerable<int> sources) => new(sources.Select(band => new Sum([band], [1], 0)));

    /// <summary>The same map, for inputs that are numbered in another way.</summary>
    public BandMap Renumber(Func<int, int> newNumber) =>
        new(Sums.Select(sum => sum with { Sources = [.. sum.Sources.Select(newNumber)] }));

    /// <summary>The same map, for an input that holds only <see cref="Sources"/>.</summary>
    public BandMap Compact()
    {
        int[] sources = Sources;
        return Renumber(band => Array.BinarySearch(sources, band));
    }

    /// <summary>The map that first applies the inputs' declared scales and offsets.</summary>
    public BandMap FromStored(Bands inputs) => new(Sums.Select(sum => new Sum(
        sum.Sources,
        [.. sum.Sources.Zip(sum.Weights, (band, weight) => weight * inputs.ScaleOf(band))],
        sum.Offset + sum.Sources.Zip(sum.Weights, (band, weight) => weight * inputs.OffsetOf(band)).Sum())));

    /// <summary>The map that then undoes the outputs' declared scales and offsets.</summary>
    public BandMap ToStored(Bands outputs) => new(Sums.Select((sum, band) => new Sum(
        sum.Sources,
        [.. sum.Weights.Select(weight => weight / outputs.ScaleOf(band))],
        (sum.Offset - outputs.OffsetOf(band)) / outputs.ScaleOf(band))));

    public BandMap Times(double factor) => new(Sums.Select(sum =>
        new Sum(sum.Sources, [.. sum.Weights.Select(weight => weight * factor)], sum.Offset * factor)));

    /// <summary>Whether the maps differ only as a scale does that a header has rounded.</summary>
    public bool IsNear(BandMap other)
    {
        static bool Near(double a, double b) => Math.Abs(a - b) <= 1e-6 * Math.Max(Math.Abs(a), Math.Abs(b)) + 1e-12;
        return Sums.Zip(other.Sums).All(pair =>
            Near(pair.First.Offset, pair.Second.Offset)
            && pair.First.Weights.Zip(pair.Second.Weights).All(weights => Near(weights.First, weights.Second)));
    }

    /// <summary>The weight of every input in one output.</summary>
    public double[] WeightsOf(int band, int inputSize)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(band);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(band, Sums.Length);
        double[] weights = new double[inputSize];
        foreach ((int source, double weight) in Sums[band].Sources.Zip(Sums[band].Weights))
            weights[source] = weight;
        return weights;
    }

    public void Apply(ReadOnlySpan<float> input, Span<float> output)
    {
        if (KeepsOrder)
        {
            TensorPrimitives.MultiplyAdd(input[..Sums.Length], _firstWeights, _offsets, output);
            return;
        }

        for (int band = 0; band < Sums.Length; band++)
        {
            int[] sources = Sums[band].Sources;
            float[] weights = _weights[band];
            float value = _offsets[band];
            if (sources.Length >= 16 && _isRun[band])
            {
                value += TensorPrimitives.Dot(input.Slice(sources[0], sources.Length), weights);
            }
            else
            {
                for (int i = 0; i < sources.Length; i++)
                    value += weights[i] * input[sources[i]];
            }

            output[band] = value;
        }
    }

    public sealed record Sum(int[] Sources, double[] Weights, double Offset);
}
