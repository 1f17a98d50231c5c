using Hsi.ML.Numerics;
using Microsoft.ML;
using Microsoft.ML.Transforms;

namespace Hsi.ML.Plugin;

/// <summary>A transformer whose block output starts with one of its vector columns.</summary>
internal interface IBlockStage
{
    string VectorColumnName { get; }

    /// <summary>A quicker function for finite rows, whose vector is only sure to peak in the same slot.</summary>
    BlockFunction? CreateWinnerFunction(int maximumRows) => null;
}

/// <summary>Runs a chain of this library's transformers on blocks of rows, with no cursors in between.</summary>
internal sealed class BlockPipeline
{
    private readonly List<SpectralTransformerBase> _stages;

    private BlockPipeline(List<SpectralTransformerBase> stages) => _stages = stages;

    /// <summary>Finds the stages that lead from one column to another; null if a foreign stage may take part.</summary>
    public static BlockPipeline? TryCreate(ITransformer model, string inputColumnName, string outputColumnName)
    {
        var stages = new List<SpectralTransformerBase>();
        string wanted = outputColumnName;
        foreach (ITransformer transformer in Flatten(model).Reverse())
        {
            // One of these writes keys and the other reads them, so neither lies between two float vectors of ours.
            if (transformer is ValueToKeyMappingTransformer or KeyToValueMappingTransformer)
                continue;
            if (transformer is not (SpectralTransformerBase ours and IBlockStage stage) ||
                stage.VectorColumnName != wanted)
            {
                return null;
            }

            if (stages.Count > 0 && stages[0].Input.Size != ours.OutputSize)
                return null;
            stages.Insert(0, ours);
            wanted = ours.FeatureColumnName;
        }

        return stages.Count > 0 && wanted == inputColumnName ? new BlockPipeline(stages) : null;
    }

    public static IEnumerable<ITransformer> Flatten(ITransformer model) =>
        model is IEnumerable<ITransformer> chain ? chain.SelectMany(Flatten) : [model];

    /// <summary>Makes a function, for one thread, from contiguous rows to the first values of each output.</summary>
    public Action<ReadOnlySpan<float>, Span<float>> CreateFunction(int outputSize, bool winnerOnly = false)
    {
        BlockFunction[] functions = [.. _stages.Select(stage =>
            (winnerOnly ? ((IBlockStage)stage).CreateWinnerFunction(Blocks.Rows) : null) ??
            stage.CreateFunction(Blocks.Rows))];
        int inputSize = _stages[0].Input.Size;
        RowMatrix<float>[] buffers =
        [
            new(Blocks.Rows, inputSize),
            .. _stages.Select(stage => new RowMatrix<float>(Blocks.Rows, stage.OutputSize)),
        ];
        return (input, output) =>
        {
            for (int first = 0, rows = input.Length / inputSize; first < rows; first += Blocks.Rows)
            {
                int count = Math.Min(Blocks.Rows, rows - first);
                for (int row = 0; row < count; row++)
                    input.Slice((first + row) * inputSize, inputSize).CopyTo(buffers[0][row]);
                for (int stage = 0; stage < functions.Length; stage++)
                    functions[stage](buffers[stage].Take(count), buffers[stage + 1].Take(count));
                for (int row = 0; row < count; row++)
                    buffers[^1][row][..outputSize].CopyTo(output[((first + row) * outputSize)..]);
            }
        };
    }
}
