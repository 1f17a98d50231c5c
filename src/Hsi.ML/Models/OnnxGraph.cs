using System.Diagnostics.CodeAnalysis;
using Hsi.ML.Numerics;

namespace Hsi.ML.Models;

/// <summary>
/// The ONNX graph that ML.NET's <c>ConvertToOnnx</c> is writing, in operator set 12. Each method adds a tensor and
/// returns its name. The first axis of a tensor that depends on the input counts the rows of the batch.
/// </summary>
public abstract class OnnxGraph
{
    private protected OnnxGraph()
    {
    }

    /// <summary>Adds a standard operator that has one output.</summary>
    /// <param name="type">Its name in the ONNX standard, such as "MatMul".</param>
    /// <param name="inputs">The tensors that it takes.</param>
    public string Op(string type, params string[] inputs) => Op(type, inputs, []);

    /// <summary>Adds a standard operator that has one output and whole numbers as attributes.</summary>
    /// <param name="type">Its name in the ONNX standard, such as "Gather".</param>
    /// <param name="inputs">The tensors that it takes.</param>
    /// <param name="attributes">Its attributes, such as <c>("axis", 1)</c>.</param>
    public abstract string Op(string type, string[] inputs, params (string Name, long Value)[] attributes);

    /// <summary>Reduces a tensor along one axis.</summary>
    /// <param name="type">The operator, such as "ReduceSum".</param>
    /// <param name="x">The tensor.</param>
    /// <param name="axis">The axis, from 0.</param>
    /// <param name="keep">Whether the axis stays, with a length of one.</param>
    public abstract string Reduce(string type, string x, long axis, bool keep);

    /// <summary>Gives each row of the batch another shape.</summary>
    /// <param name="x">The tensor.</param>
    /// <param name="shapeAfterBatch">The lengths of all axes but the first.</param>
    public string Reshape(string x, params long[] shapeAfterBatch) =>
        Op("Reshape", x, Longs([-1, .. shapeAfterBatch], shapeAfterBatch.Length + 1));

    /// <summary>Adds a constant number.</summary>
    /// <param name="value">The number.</param>
    [SuppressMessage("Naming", "CA1720", Justification = "It is ONNX's name for the type of the tensor.")]
    public abstract string Float(float value);

    /// <summary>Adds a constant tensor.</summary>
    /// <param name="values">Its values, with the last axis running fastest.</param>
    /// <param name="shape">The length of each axis.</param>
    public abstract string Floats(IEnumerable<float> values, params long[] shape);

    /// <summary>Adds a constant tensor of whole numbers, such as indices.</summary>
    /// <param name="values">Its values, with the last axis running fastest.</param>
    /// <param name="shape">The length of each axis.</param>
    public abstract string Longs(IEnumerable<long> values, params long[] shape);

    internal abstract string Cast(string x, Type to);

    /// <summary>The values and the indices of the first k along the last axis, in order.</summary>
    internal abstract string[] TopK(string x, int k, bool largest);

    internal string Matrix(RowMatrix<float> matrix) =>
        Floats(matrix.ToLists().SelectMany(row => row), matrix.Rows, matrix.Columns);

    /// <summary>A run of the columns of a matrix.</summary>
    internal string Columns(string x, int start, int count) =>
        Op("Slice", x, Longs([start], 1), Longs([start + count], 1), Longs([1], 1));

    /// <summary>A column that is true for the rows that hold NaN or infinity, for which x − x is not zero.</summary>
    internal string NotFinite(string x) => Op("IsNaN", Reduce("ReduceSum", Op("Sub", x, x), 1, keep: true));

    /// <summary>Applies a band map. Unlike a matrix product, it lets a NaN spoil only the bands made from it.</summary>
    internal string Apply(BandMap map, int inputSize, string x)
    {
        Invariant.Require(map.Sources[^1] < inputSize);
        BandMap.Sum[] sums = map.Sums;
        int most = sums.Max(sum => sum.Sources.Length);
        var sources = sums.SelectMany(sum => Pad(sum.Sources, most, sum.Sources[0])).Select(band => (long)band);
        if (map.OnlySelects)
            return Gather(x, sources, sums.Length);

        var weights = sums.SelectMany(sum => Pad(sum.Weights, most, 0)).Select(weight => (float)weight);
        string terms = Op("Mul", Gather(x, sources, sums.Length, most), Floats(weights, sums.Length, most));
        string offsets = Floats(sums.Select(sum => (float)sum.Offset), sums.Length);
        return Op("Add", Reduce("ReduceSum", terms, 2, keep: false), offsets);
    }

    /// <summary>The form of <see cref="BlockDistances"/>, which centres both sides to keep them accurate.</summary>
    internal string SquaredDistances(string x, RowMatrix<float> points, ReadOnlySpan<float> scales = default)
    {
        float[] centre = Array.ConvertAll(Moments.Mean(points), value => (float)value);
        float[] factors = scales.IsEmpty ? [.. Enumerable.Repeat(1f, points.Columns)] : scales.ToArray();
        var directions = new RowMatrix<float>(points.Columns, points.Rows);
        double[] lengths = new double[points.Rows];
        for (int point = 0; point < points.Rows; point++)
        {
            for (int i = 0; i < points.Columns; i++)
            {
                float value = (points[point, i] - centre[i]) * factors[i];
                directions[i, point] = -2 * value;
                lengths[point] += (double)value * value;
            }
        }

        string placed = Op("Mul", Op("Sub", x, Floats(centre, centre.Length)), Floats(factors, factors.Length));
        string products = Op("MatMul", placed, Matrix(directions));
        string partial = Op("Add", products, Floats(lengths.Select(length => (float)length), points.Rows));
        return Op("Max", Op("Add", partial, Reduce("ReduceSumSquare", placed, 1, keep: true)), Float(0));
    }

    /// <summary>From rows × items to rows × classes × the most items of a class, filled up with infinity.</summary>
    internal string GroupByClass(string costs, IReadOnlyList<int> classOfItem, int classCount)
    {
        ILookup<int, int> items = Enumerable.Range(0, classOfItem.Count).ToLookup(item => classOfItem[item]);
        int most = items.Max(members => members.Count());
        int[] slots = [.. Enumerable.Range(0, classCount).SelectMany(label => Pad(items[label], most, -1))];
        string grouped = Gather(costs, slots.Select(item => (long)Math.Max(item, 0)), classCount, most);
        var filling = slots.Select(item => item < 0 ? float.PositiveInfinity : 0);
        return Op("Add", grouped, Floats(filling, classCount, most));
    }

    /// <summary>The lowest cost among each class's items; infinity for a class that has none.</summary>
    internal string LeastByClass(string costs, IReadOnlyList<int> classOfItem, int classCount) =>
        Reduce("ReduceMin", GroupByClass(costs, classOfItem, classCount), 2, keep: false);

    private static IEnumerable<T> Pad<T>(IEnumerable<T> values, int length, T filler) =>
        values.Concat(Enumerable.Repeat(filler, length)).Take(length);

    private string Gather(string x, IEnumerable<long> columns, params long[] shape) =>
        Op("Gather", [x, Longs(columns, shape)], ("axis", 1));
}
