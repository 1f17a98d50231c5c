using Hsi.ML.Models;
using static Microsoft.ML.MulticlassClassificationCatalog;

namespace Hsi.ML.PublicApi.Tests;

/// <summary>A classifier from outside the library: the nearest class median, by the sum of differences.</summary>
public sealed class MedianTrainer(MulticlassClassificationTrainers catalog, CustomTrainerOptions options)
    : CustomTrainer<MedianModel>(catalog, options)
{
    protected override MedianModel Train(LabeledRows rows, TrainingContext context)
    {
        ILookup<int, int> members = Enumerable.Range(0, rows.Count).ToLookup(rows.GetClass);
        float[] MedianOf(int label)
        {
            context.Report((double)label / rows.ClassCount);
            return [.. Enumerable.Range(0, members[label].Any() ? rows.FeatureCount : 0).Select(band =>
                members[label].Select(row => rows.GetFeatures(row)[band]).Order()
                    .ElementAt(members[label].Count() / 2))];
        }

        return new MedianModel(rows.FeatureCount, [.. Enumerable.Range(0, rows.ClassCount).Select(MedianOf)]);
    }
}

[SavedAs("Median", 3)]
public sealed class MedianModel : CustomClassifierModel
{
    private readonly float[][] _medians;

    public MedianModel(int inputSize, float[][] medians)
    {
        InputSize = inputSize;
        _medians = medians;
    }

    public MedianModel(ModelReader reader)
    {
        LoadedFromLayout = reader.Version;
        InputSize = reader.ReadInt32(minimum: 1);
        _medians = [.. Enumerable.Range(0, reader.ReadInt32(2, 1000)).Select(_ => reader.ReadSingles())];
        ModelReader.Check(_medians.All(median => median.Length == 0 || median.Length == InputSize));
    }

    public int? LoadedFromLayout { get; }

    public override int InputSize { get; }

    public override int ClassCount => _medians.Length;

    protected override void ComputeCosts(ReadOnlySpan<float> features, Span<float> costs)
    {
        for (int label = 0; label < ClassCount; label++)
        {
            float distance = _medians[label].Length == 0 ? float.PositiveInfinity : 1e-20f;
            for (int band = 0; band < _medians[label].Length; band++)
                distance += Math.Abs(features[band] - _medians[label][band]);
            costs[label] = MathF.Log(distance);
        }
    }

    protected override string ExportCosts(OnnxGraph graph, string features)
    {
        var values = _medians.SelectMany(median => median.Length == 0 ? new float[InputSize] : median);
        var floors = _medians.Select(median => median.Length == 0 ? float.PositiveInfinity : 1e-20f);
        string medians = graph.Floats(values, ClassCount, InputSize);
        string differences = graph.Op("Sub", graph.Reshape(features, 1, InputSize), medians);
        string distances = graph.Reduce("ReduceL1", differences, 2, keep: false);
        return graph.Op("Log", graph.Op("Add", distances, graph.Floats(floors, ClassCount)));
    }

    protected override void Write(ModelWriter writer)
    {
        writer.Write(InputSize);
        writer.Write(ClassCount);
        foreach (float[] median in _medians)
            writer.Write(median);
    }
}
