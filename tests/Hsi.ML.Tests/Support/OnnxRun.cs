using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace Hsi.ML.Tests.Support;

/// <summary>Exports a model with ML.NET's converter, and runs the graph in ONNX Runtime.</summary>
public static class OnnxRun
{
    private const int BatchRows = 37;

    public static byte[] Export(ITransformer model, IDataView data)
    {
        using var file = new MemoryStream();
        new MLContext(0).Model.ConvertToOnnx(model, data, file);
        return file.ToArray();
    }

    /// <summary>One output column for all rows, which are passed in batches as <c>Features</c>.</summary>
    public static T[] Column<T>(byte[] graph, float[][] rows, string column)
    {
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        using var session = new InferenceSession(graph, options);
        var values = new List<T>();
        foreach (float[][] batch in rows.Chunk(BatchRows))
        {
            NamedOnnxValue[] inputs = [.. session.InputMetadata.Select(input => Feed(input.Key, input.Value, batch))];
            using var outputs = session.Run(inputs, [column + ".output"]);
            values.AddRange(outputs[0].AsEnumerable<T>());
        }

        return [.. values];
    }

    /// <summary>Holds the graph to the model's values, missing rows and, except at ties, classes.</summary>
    public static void AssertAgrees(ITransformer model, IDataView data, float[][] rows, string column = "Score")
    {
        byte[] graph = Export(model, data);
        IDataView output = model.Transform(data);
        float[][] expected = output.Vectors(column);
        float[][] actual = [.. Column<float>(graph, rows, column).Chunk(expected[0].Length)];

        Assert.Contains(expected, row => !IsMissing(row));
        Assert.Equal(expected.Select(IsMissing), actual.Select(IsMissing));
        foreach ((float[] wanted, float[] given) in expected.Zip(actual).Where(pair => !IsMissing(pair.First)))
        {
            // Probabilities are held to 0.001, and larger values to that share of the row's largest.
            double tolerance = 0.001 * Math.Max(1, wanted.Max(Math.Abs));
            Assert.All(wanted.Zip(given), pair => Assert.Equal(pair.First, pair.Second, tolerance));
        }

        if (output.Schema.GetColumnOrNull("PredictedLabel")?.Type is not KeyDataViewType)
            return;
        uint[] keys = [.. output.GetColumn<uint>("PredictedLabel")];
        uint[] exported = Column<uint>(graph, rows, "PredictedLabel");
        Assert.Equal(keys.Select(key => key == 0), exported.Select(key => key == 0));
        foreach (int row in Enumerable.Range(0, keys.Length).Where(row => keys[row] != exported[row]))
        {
            float best = expected[row][keys[row] - 1];
            Assert.Equal(best, expected[row][exported[row] - 1], 0.002 * Math.Max(1, best));
        }
    }

    private static bool IsMissing(float[] row) => !row.All(float.IsFinite);

    private static NamedOnnxValue Feed(string name, NodeMetadata input, float[][] batch)
    {
        NamedOnnxValue Tensor<T>(IEnumerable<T> values, int width) =>
            NamedOnnxValue.CreateFromTensor(name, new DenseTensor<T>(values.ToArray(), [batch.Length, width]));

        if (name == "Features")
            return Tensor(batch.SelectMany(row => row), batch[0].Length);
        return input.ElementType == typeof(string) ? Tensor(batch.Select(_ => ""), 1) : Tensor(batch.Select(_ => 0), 1);
    }
}
