using Hsi.ML.Evaluation;
using Microsoft.ML;

namespace Hsi.ML.Samples.Examples;

/// <summary>Measures a pipeline in stratified folds, and on blocks of ground that it has not seen.</summary>
internal static class CrossValidation
{
    public static (AccuracySummary Folds, AccuracySummary Blocks) Run(string scenePath, string truthPath)
    {
        var ml = new MLContext(seed: 0);
        IDataView pixels = ml.Data.LoadLabeledPixels(scenePath, truthPath);

        // The projection learns from labels, so it belongs in the pipeline, where each split fits it afresh.
        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.ProjectNwfe("Features"))
            .Append(ml.MulticlassClassification.Trainers.GaussianMaximumLikelihood());

        // Unlike the folds of CrossValidate, these share out every class evenly, however small it is.
        var folds = ml.Data.StratifiedFolds(pixels, numberOfFolds: 3);
        AccuracySummary inFolds = ml.MulticlassClassification.AssessSplits(folds, pipeline);

        var blocks = Enumerable.Range(0, 3)
            .Select(seed => ml.Data.SpatialBlockSplit(pixels, blockSize: 8, testFraction: 0.5, seed: seed));
        AccuracySummary inBlocks = ml.MulticlassClassification.AssessSplits(blocks, pipeline);

        return (inFolds, inBlocks);
    }
}
