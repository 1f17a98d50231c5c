using Hsi.ML.Scenes;
using Microsoft.ML;

namespace Hsi.ML.Samples.Files;

/// <summary>A loaded model, and the schema of its training data if that was saved with it.</summary>
internal sealed record SavedModel(ITransformer Transformer, DataViewSchema? Schema)
{
    public ClassLegend? Legend => ClassLegend.FromSchema(Schema);

    public GuidedFilter? Filter => Schema is null ? null : GuidedFilter.FromSchema(Schema);
}

/// <summary>Saves and loads plain ML.NET model files.</summary>
internal static class ModelFile
{
    /// <summary>Saves a model with the schema of its training data, which carries the legend.</summary>
    public static void Save(MLContext ml, ITransformer model, DataViewSchema inputSchema, OutputFile file) =>
        file.Write(stream => ml.Model.Save(model, inputSchema, stream));

    public static SavedModel Load(MLContext ml, string path)
    {
        if (!File.Exists(path))
            throw new FileNotFoundException($"There is no model file '{path}'. 'hsi train' makes one.", path);

        using FileStream stream = File.OpenRead(path);
        try
        {
            return new SavedModel(ml.Model.Load(stream, out DataViewSchema schema), schema);
        }
        catch (Exception error)
        {
            // ML.NET throws many types for a bad file, and buries the cause under its reflection calls.
            throw new InvalidDataException(
                $"'{path}' is damaged, or is not a model that this version reads. {error.GetBaseException().Message}",
                error);
        }
    }
}
