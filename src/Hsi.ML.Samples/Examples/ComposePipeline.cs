using Hsi.ML.Evaluation;
using Hsi.ML.Trainers;
using Microsoft.ML;

namespace Hsi.ML.Samples.Examples;

/// <summary>Chains wavelet features and a trainer with options, then looks inside the fitted model.</summary>
internal static class ComposePipeline
{
    public static (AccuracyAssessment Accuracy, LvqModel Model) Run(string scenePath, string truthPath)
    {
        var ml = new MLContext(seed: 0);
        DataSplit split = ml.Data.StratifiedSplit(ml.Data.LoadLabeledPixels(scenePath, truthPath), testFraction: 0.5);

        // Every stage has a short form with column names, and a form that takes Options.
        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.NormalizeUnitLength("Features"))
            .Append(ml.Transforms.FeaturizeDtcwt("Wavelets", inputColumnName: "Features"))
            .Append(ml.MulticlassClassification.Trainers.Grlvqi(
                new GrlvqiTrainer.Options { FeatureColumnName = "Wavelets", PrototypesPerClass = 2 }));

        var model = pipeline.Fit(split.TrainSet);
        AccuracyAssessment accuracy = ml.MulticlassClassification.AssessAccuracy(model.Transform(split.TestSet));

        // The last transformer keeps its type, and with it the prototypes and relevances that it learned.
        return (accuracy, model.LastTransformer.Model);
    }
}
