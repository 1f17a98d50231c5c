using Hsi.ML.Models;

namespace Hsi.ML.Transforms;

/// <summary>Pieces of ONNX graphs that the transforms share, or that operator set 12 lacks.</summary>
internal static class TransformGraphs
{
    private const float SmallestNormal = 1.1754944e-38f;

    /// <summary>The output, with NaN throughout the rows whose input holds NaN or infinity.</summary>
    public static string KeepMissing(this OnnxGraph graph, string input, string output) =>
        graph.Op("Where", graph.NotFinite(input), graph.Float(float.NaN), output);

    /// <summary>Each row at unit length, and the logarithm of its length. A row of zeros stays zero.</summary>
    public static (string Shape, string LogLength, string IsZero) SplitLength(this OnnxGraph graph, string x)
    {
        // Dividing by the peak first keeps the squares within single precision.
        string peak = graph.Reduce("ReduceMax", graph.Op("Abs", x), 1, keep: true);
        string divisor = graph.Op("Max", peak, graph.Float(SmallestNormal));
        string scaled = graph.Op("Div", x, divisor);
        string length = graph.Reduce("ReduceL2", scaled, 1, keep: true);
        return (
            graph.Op("Div", scaled, graph.Op("Max", length, graph.Float(SmallestNormal))),
            graph.Op("Add", graph.Op("Log", divisor), graph.Op("Log", length)),
            graph.Op("Equal", peak, graph.Float(0)));
    }

    public static string Hypot(this OnnxGraph graph, string x, string y)
    {
        string wideX = graph.Cast(x, typeof(double)), wideY = graph.Cast(y, typeof(double));
        string energy = graph.Op("Add", graph.Op("Mul", wideX, wideX), graph.Op("Mul", wideY, wideY));
        return graph.Cast(graph.Op("Sqrt", energy), typeof(float));
    }

    public static string Atan2(this OnnxGraph graph, string y, string x)
    {
        string zero = graph.Float(0);
        string slope = graph.Op("Abs", graph.Op("Div", y, x));
        string acute = graph.Op("Where", graph.Op("Equal", y, zero), zero, graph.Op("Atan", slope));
        string obtuse = graph.Op("Sub", graph.Float(MathF.PI), acute);
        string angle = graph.Op("Where", graph.Op("Less", x, zero), obtuse, acute);
        return graph.Op("Where", graph.Op("Less", y, zero), graph.Op("Neg", angle), angle);
    }
}
