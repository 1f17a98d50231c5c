// Loads what Train.cs saved before touching any type of Hsi.ML, and checks its scores and its map.
using Hsi.ML;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext();
return Check(ml, ml.Model.Load("model.zip", out _)) ? 0 : 1;

static bool Check(MLContext ml, ITransformer model)
{
    IDataView scored = model.Transform(ml.Data.LoadLabeledPixels("scene.hdr", "truth.tif"));
    bool same = scored.GetColumn<float[]>("Score").Select(s => string.Join(' ', s))
        .SequenceEqual(File.ReadLines("scores.txt"));
    double accuracy = ml.MulticlassClassification.Evaluate(scored).MicroAccuracy;
    ClassMap map = ml.MulticlassClassification.ClassifyScene(model, Scene.Open("scene.hdr"));
    Console.WriteLine($"Loaded. Same scores: {same}. Accuracy: {accuracy}.");
    return same && accuracy > 0.95 && map[0, 1] == 2;
}
