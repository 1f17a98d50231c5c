using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// A few of a kernel's centres, and the Matérn 3/2 kernel (1 + r) e^(−r) between them and some points.
/// </summary>
/// <remarks>
/// A point is its coordinates, then its squared length, then 1, so one product gives squared distances.
/// </remarks>
internal sealed class CentreTile
{
    public const int ExtraColumns = 2;

    // Further out the kernel is zero to any sum, and its products would be subnormal.
    private const float FarthestSquared = 50 * 50;

    private readonly RowMatrix<float> _directions;

    public CentreTile(RowMatrix<float> points)
    {
        int size = points.Columns - ExtraColumns;
        _directions = new RowMatrix<float>(points.Columns, points.Rows);
        for (int centre = 0; centre < points.Rows; centre++)
        {
            for (int i = 0; i < size; i++)
                _directions[i, centre] = -2 * points[centre, i];
            _directions[size, centre] = 1;
            _directions[size + 1, centre] = points[centre, size];
        }
    }

    public int Count => _directions.Columns;

    public static CentreTile[] Split(RowMatrix<float> points, IEnumerable<int> rows) =>
        [.. rows.Chunk(TiledCholesky.TileSize).Select(chunk => new CentreTile(points.Gather(chunk)))];

    /// <summary>Fills in the last two values of a point whose coordinates are set.</summary>
    public static void Complete(Span<float> point)
    {
        point[^2] = TensorPrimitives.SumOfSquares(point[..^ExtraColumns]);
        point[^1] = 1;
    }

    /// <summary>The ONNX form of the kernel, from squared distances.</summary>
    public static string ExportKernel(OnnxGraph graph, string squared)
    {
        string distance = graph.Op("Sqrt", graph.Op("Min", squared, graph.Float(FarthestSquared)));
        return graph.Op("Mul", graph.Op("Add", distance, graph.Float(1)), graph.Op("Exp", graph.Op("Neg", distance)));
    }

    /// <summary>The ONNX form of the squared distances, from the points' coordinates alone.</summary>
    public string ExportSquared(OnnxGraph graph, string points)
    {
        int size = _directions.Rows - ExtraColumns;
        string products = graph.Op("MatMul", points, graph.Matrix(_directions.Take(size)));
        string partial = graph.Op("Add", products, graph.Reduce("ReduceSumSquare", points, 1, keep: true));
        return graph.Op("Max", graph.Op("Add", partial, graph.Matrix(_directions.Slice(size + 1, 1))), graph.Float(0));
    }

    public void MeasureSquared(RowMatrix<float> points, RowMatrix<float> distances) =>
        MatrixProduct.Multiply(points, _directions, distances);

    /// <summary>Writes the kernel values, and lowers each point's least squared distance if that is kept.</summary>
    public void Evaluate(RowMatrix<float> points, RowMatrix<float> values, Span<float> nearest = default)
    {
        MeasureSquared(points, values);
        int length = (Count + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        for (int row = 0; row < points.Rows; row++)
        {
            Span<float> padded = values.Slice(row, 1).Storage[..length];
            padded[Count..].Fill(float.PositiveInfinity);
            float least = ToKernel(MemoryMarshal.Cast<float, Vector<float>>(padded));
            if (!nearest.IsEmpty)
                nearest[row] = Math.Min(nearest[row], least);
        }
    }

    /// <summary>The kernel values in double precision, one row for each point.</summary>
    public RowMatrix<double> Evaluate(RowMatrix<float> points)
    {
        var values = new RowMatrix<float>(points.Rows, Count);
        Evaluate(points, values);
        return values.Convert<double>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float ToKernel(Span<Vector<float>> values)
    {
        var least = new Vector<float>(float.PositiveInfinity);
        foreach (ref Vector<float> lanes in values)
        {
            Vector<float> squared = Vector.MaxNative(lanes, Vector<float>.Zero);
            least = Vector.MinNative(least, squared);
            Vector<float> distance = Vector.SquareRoot(Vector.MinNative(squared, new Vector<float>(FarthestSquared)));
            Vector<float> decay = ExpOfNegated(distance);
            lanes = Vector.MultiplyAddEstimate(distance, decay, decay);
        }

        float smallest = least[0];
        for (int lane = 1; lane < Vector<float>.Count; lane++)
            smallest = float.MinNative(smallest, least[lane]);
        return smallest;
    }

    // e^(−x) = 2ⁿ e^f with a whole n and |f| ≤ ½ ln 2. The runtime's own handles any argument, at several times the
    // cost.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ExpOfNegated(Vector<float> x)
    {
        // Adding 1.5 · 2²³ rounds to a whole number, and leaves that number in the lowest bits.
        var rounder = new Vector<float>(12582912f);
        Vector<float> shifted = Vector.MultiplyAddEstimate(x, new Vector<float>(-1.442695041f), rounder);
        Vector<float> f = Vector.MultiplyAddEstimate(shifted - rounder, new Vector<float>(-0.6931471806f), -x);

        Vector<float> series = Vector.MultiplyAddEstimate(f, new Vector<float>(1f / 720), new Vector<float>(1f / 120));
        series = Vector.MultiplyAddEstimate(f, series, new Vector<float>(1f / 24));
        series = Vector.MultiplyAddEstimate(f, series, new Vector<float>(1f / 6));
        series = Vector.MultiplyAddEstimate(f, series, new Vector<float>(1f / 2));
        series = Vector.MultiplyAddEstimate(f, series, Vector<float>.One);
        series = Vector.MultiplyAddEstimate(f, series, Vector<float>.One);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.AsVectorInt32(shifted) << 23));
    }
}
