using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Examples;

/// <summary>Saves a model, loads it as another program would, and classifies one spectrum.</summary>
internal static class PredictOnePixel
{
    public static void Train(string scenePath, string truthPath, string modelPath)
    {
        var ml = new MLContext(seed: 0);
        IDataView pixels = ml.Data.LoadLabeledPixels(scenePath, truthPath);

        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.NormalizeUnitLength("Features"))
            .Append(ml.MulticlassClassification.Trainers.GaussianMaximumLikelihood())
            .Append(ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"));

        ml.Model.Save(pipeline.Fit(pixels), pixels.Schema, modelPath);
    }

    public static Prediction Predict(string modelPath, float[] spectrum)
    {
        var ml = new MLContext();
        ITransformer model = ml.Model.Load(modelPath, out DataViewSchema trainedOn);

        // The saved schema knows the number of bands, which saves a [VectorType(n)] on the class.
        var input = SchemaDefinition.Create(typeof(Pixel));
        input[nameof(Pixel.Features)].ColumnType = trainedOn["Features"].Type;

        // An engine is slow to create and not thread-safe: keep one for each thread.
        using var engine = ml.Model.CreatePredictionEngine<Pixel, Prediction>(model, inputSchemaDefinition: input);
        return engine.Predict(new Pixel { Features = spectrum });
    }

    public sealed class Pixel
    {
        public float[] Features { get; set; } = [];

        /// <summary>The first stage wants this column, but its value does not affect the prediction.</summary>
        public int Label { get; set; }
    }

    public sealed class Prediction
    {
        /// <summary>The id of the class, as in the class image.</summary>
        public int PredictedLabel { get; set; }

        /// <summary>The probability of each class.</summary>
        public float[] Score { get; set; } = [];
    }
}
