using Hsi.ML.Plugin;
using Hsi.ML.Scenes.Loading;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace Hsi.ML.Scenes.Classification;

/// <summary>A multiclass model bound to the bands of a scene, which has no labels to offer it.</summary>
internal sealed class SceneModel
{
    private readonly BlockPipeline? _fused;

    public SceneModel(ITransformer model, Scene scene, string featureColumnName)
    {
        // A stand-in label lets stages that copy or convert the label bind. Its values are never read.
        var builder = new DataViewSchema.Builder();
        SceneSchema.AddFeatures(builder, featureColumnName, scene);
        builder.AddColumn("Label", NumberDataViewType.Int32);
        InputSchema = builder.ToSchema();

        var stages = new List<ITransformer>();
        DataViewSchema schema = InputSchema;
        foreach (ITransformer stage in BlockPipeline.Flatten(model))
        {
            if (!stage.IsRowToRowMapper)
                throw new ArgumentException($"{stage.GetType().Name} cannot score single pixels.", nameof(model));

            try
            {
                schema = stage.GetOutputSchema(schema);
                stages.Add(stage);
            }
            catch (Exception error) when (error is ArgumentException or InvalidOperationException)
            {
                // A key mapping that does not bind wants a label of another name or type, which no score needs.
                if (stage is ValueToKeyMappingTransformer or KeyToValueMappingTransformer)
                    continue;
                throw new ArgumentException(
                    $"The model does not fit this scene, which has {scene.UsedBands.Count} used bands in column "
                    + $"'{featureColumnName}'. {error.Message}", error);
            }
        }

        if (schema.GetColumnOrNull("Score") is not { Type: VectorDataViewType { Size: > 0 } type } score
            || type.ItemType != NumberDataViewType.Single)
        {
            throw new ArgumentException("The model is not multiclass: it gives no 'Score' vector.", nameof(model));
        }

        Stages = stages;
        ScoreColumn = score;
        ClassCount = type.Size;
        _fused = BlockPipeline.TryCreate(model, featureColumnName, score.Name);
    }

    /// <summary>The spectrum in column 0, and a stand-in label.</summary>
    public DataViewSchema InputSchema { get; }

    /// <summary>The model's transformers in order, without nesting or key mappings that do not bind.</summary>
    public IReadOnlyList<ITransformer> Stages { get; }

    public DataViewSchema.Column ScoreColumn { get; }

    public int ClassCount { get; }

    public IPixelScorer CreateScorer(bool winnerOnly) =>
        _fused is null ? new RowMapperScorer(this) : new FusedScorer(_fused, ClassCount, winnerOnly);
}
