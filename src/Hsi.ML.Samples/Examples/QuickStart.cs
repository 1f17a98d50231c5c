using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Examples;

/// <summary>From a scene and its labels to a saved model and a class map.</summary>
internal static class QuickStart
{
    /// <summary>Returns the cross-validated overall accuracy.</summary>
    public static double Run(string scenePath, string truthPath, string modelPath, string mapPath)
    {
        var ml = new MLContext(seed: 0);
        IDataView pixels = ml.Data.LoadLabeledPixels(scenePath, truthPath);

        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.ScaleByNoise("Features"))
            .Append(ml.Transforms.WhitenWithinClasses("Features"))
            .Append(ml.MulticlassClassification.Trainers.KernelRidge());

        var folds = ml.MulticlassClassification.CrossValidate(pixels, pipeline, numberOfFolds: 3);
        var model = pipeline.Fit(pixels);
        ml.Model.Save(model, pixels.Schema, modelPath);
        ml.MulticlassClassification.ClassifyScene(model, Scene.Open(scenePath), mapPath);

        return folds.Average(fold => fold.Metrics.MicroAccuracy);
    }
}
