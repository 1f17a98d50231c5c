using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Examples;

/// <summary>Applies a saved model to a whole scene, and writes a smoothed class map and its confidence.</summary>
internal static class MapScene
{
    /// <summary>Returns the number of pixels of each class, by its name.</summary>
    public static Dictionary<string, long> Run(
        string modelPath, string scenePath, string mapPath, string confidencePath)
    {
        var ml = new MLContext();
        ITransformer model = ml.Model.Load(modelPath, out DataViewSchema trainedOn);

        // The scene is streamed, so it may be larger than memory. The extension picks the format of each output.
        var options = new ClassifySceneOptions
        {
            TrainingSchema = trainedOn,
            ProbabilityFilter = new GuidedFilter(),
            ConfidencePath = confidencePath,
        };
        var summary = ml.MulticlassClassification.ClassifyScene(model, Scene.Open(scenePath), mapPath, options);

        return summary.Legend.ToDictionary(c => c.Name, c => summary.PixelCounts.GetValueOrDefault(c.Id));
    }
}
