// Trains on a simulated scene, and leaves the scene, the model and its scores for Predict.cs.
using Hsi.ML;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;

const int Side = 20, Bands = 32;
var random = new Random(0);
int[] ids = [.. Enumerable.Range(0, Side * Side).Select(pixel => 1 + pixel % 3)];
float[] values = [.. ids.SelectMany(id => Enumerable.Range(0, Bands)
    .Select(band => 3 + MathF.Sin(0.2f * id * band) + random.NextSingle()))];
Scene.FromPixels(values, Side, Side, Bands).Save("scene.hdr");
new ClassMap(ids, Side, Side).Save("truth.tif");

var ml = new MLContext(seed: 0);
IDataView pixels = ml.Data.LoadLabeledPixels("scene.hdr", "truth.tif");
var pipeline = ml.Transforms.Conversion.MapValueToKey("Label")
    .Append(ml.Transforms.NormalizeUnitLength("Features"))
    .Append(ml.Transforms.FeaturizeDtcwt("Features"))
    .Append(ml.Transforms.FeatureSelection.SelectFeaturesBasedOnRelevance("Features"))
    .Append(ml.MulticlassClassification.Trainers.Grlvqi());
ITransformer model = pipeline.Fit(pixels);
ml.Model.Save(model, pixels.Schema, "model.zip");
File.WriteAllLines("scores.txt", model.Transform(pixels).GetColumn<float[]>("Score").Select(s => string.Join(' ', s)));
Console.WriteLine("Trained and saved.");
