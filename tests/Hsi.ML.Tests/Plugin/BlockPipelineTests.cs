using Hsi.ML.Plugin;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Plugin;

public sealed class BlockPipelineTests
{
    private static readonly Spectra Rows = Spectra.Separable([40, 40, 40]);

    private readonly MLContext _ml = new(seed: 0);

    [Fact]
    public void AChainIsFusedAcrossRenamedColumns()
    {
        ITransformer model = _ml.Transforms.ScaleByNoise("Scaled", "Features")
            .Append(_ml.Transforms.NormalizeUnitLength("Unit", "Scaled"))
            .Append(_ml.MulticlassClassification.Trainers.MinimumDistance(featureColumnName: "Unit"))
            .Append(_ml.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(Rows);
        float[] scores = new float[3 * Rows.Rows.Length];

        BlockPipeline.TryCreate(model, "Features", "Score")
            .CreateFunction(3)([.. Rows.Rows.SelectMany(r => r)], scores);

        Assert.Equal(model.Transform(Rows).Vectors("Score").SelectMany(row => row), scores);
    }

    [Fact]
    public void AForeignStageIsNeverSkipped() => Assert.Null(BlockPipeline.TryCreate(
        _ml.Transforms.NormalizeMinMax("Features")
            .Append(_ml.MulticlassClassification.Trainers.MinimumDistance()).Fit(Rows),
        "Features",
        "Score"));
}
