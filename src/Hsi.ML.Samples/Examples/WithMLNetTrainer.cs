using Hsi.ML.Evaluation;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Examples;

/// <summary>Puts hyperspectral transforms ahead of one of ML.NET's own trainers.</summary>
internal static class WithMLNetTrainer
{
    public static MulticlassClassificationMetrics Run(string scenePath, string truthPath)
    {
        var ml = new MLContext(seed: 0);
        DataSplit split = ml.Data.StratifiedSplit(ml.Data.LoadLabeledPixels(scenePath, truthPath), testFraction: 0.5);

        // ML.NET's trainers read their rows many times; the checkpoint has the features computed only once.
        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.ScaleByNoise("Features"))
            .Append(ml.Transforms.ProjectNwfe("Features"))
            .Append(ml.Transforms.NormalizeMeanVariance("Features", fixZero: false))
            .AppendCacheCheckpoint(ml)
            .Append(ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy());

        return ml.MulticlassClassification.Evaluate(pipeline.Fit(split.TrainSet).Transform(split.TestSet));
    }
}
