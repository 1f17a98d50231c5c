namespace Hsi.ML.Numerics;

/// <summary>Maps each input row to an output row. An instance owns scratch memory, so it serves one thread.</summary>
internal delegate void BlockFunction(RowMatrix<float> input, RowMatrix<float> output);

/// <summary>Runs a block function over any number of rows.</summary>
internal static class Blocks
{
    /// <summary>Whole tiles of the matrix product, and few enough rows to stay in the second-level cache.</summary>
    public const int Rows = 96;

    public static RowMatrix<float> Map(Func<int, BlockFunction> create, FeatureRows input, int outputSize)
    {
        var output = new RowMatrix<float>(input.Rows, outputSize);
        Visit(create, input, outputSize, (row, values) => values.CopyTo(output[row]));
        return output;
    }

    /// <summary>Shows each row's output, in order, without keeping it.</summary>
    public static void Visit(
        Func<int, BlockFunction> create, RowMatrix<float> input, int outputSize, Action<int, Span<float>> visit)
    {
        var output = new RowMatrix<float>(Math.Min(Rows, input.Rows), outputSize);
        BlockFunction function = create(output.Rows);
        for (int first = 0; first < input.Rows; first += Rows)
        {
            int count = Math.Min(Rows, input.Rows - first);
            function(input.Slice(first, count), output.Take(count));
            for (int row = 0; row < count; row++)
                visit(first + row, output[row]);
        }
    }

    /// <summary>The same for rows that must first be copied into blocks.</summary>
    public static void Visit(
        Func<int, BlockFunction> create, FeatureRows input, int outputSize, Action<int, Span<float>> visit)
    {
        var block = new RowMatrix<float>(Math.Min(Rows, input.Rows), input.Columns);
        var output = new RowMatrix<float>(block.Rows, outputSize);
        BlockFunction function = create(block.Rows);
        for (int first = 0; first < input.Rows; first += Rows)
        {
            int count = Math.Min(Rows, input.Rows - first);
            input.CopyTo(first, block.Take(count));
            function(block.Take(count), output.Take(count));
            for (int row = 0; row < count; row++)
                visit(first + row, output[row]);
        }
    }
}
