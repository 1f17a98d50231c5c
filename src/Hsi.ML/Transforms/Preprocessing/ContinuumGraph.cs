using Hsi.ML.Models;

namespace Hsi.ML.Transforms;

/// <summary>The ONNX form of <see cref="Continuum"/>, which has no loop and takes bands² values for a row.</summary>
internal static class ContinuumGraph
{
    public static string Remove(OnnxGraph graph, string spectra, IReadOnlyList<double> positions)
    {
        double first = positions.Min();
        float[] offsets = [.. positions.Select(position => (float)(position - first))];
        float[] places = [.. offsets.Distinct().Order()];
        ILookup<float, int> bandsAt = Enumerable.Range(0, offsets.Length).ToLookup(band => offsets[band]);
        int most = bandsAt.Max(bands => bands.Count());
        var members = places.SelectMany(place =>
            bandsAt[place].Concat(Enumerable.Repeat(bandsAt[place].First(), most)).Take(most));

        string floor = graph.Op("Min", graph.Reduce("ReduceMin", spectra, 1, keep: true), graph.Float(0));
        string raised = graph.Op("Sub", spectra, floor);
        string heights = graph.Reduce("ReduceMax", Gather(graph, raised, members, places.Length, most), 2, keep: false);
        string hull = places.Length > 2 ? RaiseToHull(graph, heights, places) : heights;
        string ofBands = Gather(graph, hull, offsets.Select(at => Array.BinarySearch(places, at)), offsets.Length);
        string positive = graph.Op("Greater", ofBands, graph.Float(0));
        return graph.Op("Where", positive, graph.Op("Div", raised, ofBands), graph.Float(1));
    }

    // Each edge of the hull is the steepest chord that leaves its left corner. So take that slope at every place, and
    // lay a line of that slope on top of the spectrum: the hull is the lowest of these lines.
    private static string RaiseToHull(OnnxGraph graph, string heights, float[] places)
    {
        int count = places.Length, starts = count - 1;
        string Wide(string x) => graph.Cast(x, typeof(double));

        string along = Wide(graph.Floats(places, count));
        string runs = graph.Op("Sub", along, Wide(graph.Floats(places[..starts], starts, 1)));
        string ends = Wide(graph.Reshape(heights, 1, count));
        string rises = graph.Op("Sub", ends, Wide(graph.Reshape(graph.Columns(heights, 0, starts), starts, 1)));
        string ahead = graph.Op("Greater", runs, Wide(graph.Float(0)));
        string chords = graph.Op(
            "Where", ahead, graph.Op("Div", rises, runs), Wide(graph.Float(float.NegativeInfinity)));
        string tilts = graph.Op("Mul", graph.Reduce("ReduceMax", chords, 2, keep: true), along);
        string intercepts = graph.Reduce("ReduceMax", graph.Op("Sub", ends, tilts), 2, keep: true);
        string lowest = graph.Reduce("ReduceMin", graph.Op("Add", intercepts, tilts), 1, keep: false);

        // Both ends lie on the hull. Taking them as they are keeps a height of zero free of rounding.
        string inner = graph.Columns(graph.Cast(lowest, typeof(float)), 1, count - 2);
        return graph.Op(
            "Concat", [graph.Columns(heights, 0, 1), inner, graph.Columns(heights, starts, 1)], ("axis", 1));
    }

    private static string Gather(OnnxGraph graph, string x, IEnumerable<int> columns, params long[] shape) =>
        graph.Op("Gather", [x, graph.Longs(columns.Select(column => (long)column), shape)], ("axis", 1));
}
