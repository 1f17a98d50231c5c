using Hsi.ML.Evaluation;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;

namespace Hsi.ML.Tests.Trainers;

/// <summary>Floors on the first fixed split, to catch a loss of accuracy that simulated data would hide.</summary>
public class IndianPinesTests
{
    private readonly MLContext _ml = new(seed: 0);

    private IEstimator<ITransformer> Normalize =>
        _ml.Transforms.ScaleByNoise("Features").Append(_ml.Transforms.NormalizeUnitLength("Features"));

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesHalf)]
    public void TheKernelIsAccurateAndCalibratedOnAHalf()
    {
        AccuracyAssessment accuracy = Assess(_ml.MulticlassClassification.Recipe("kernel"), "train50_0");

        Assert.InRange(accuracy.OverallAccuracy, 0.952, 1);
        Assert.InRange(accuracy.LogLoss, 0, 0.18);
    }

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesTenth)]
    public void AlsmIsAccurateAndCalibratedOnATenth()
    {
        AccuracyAssessment accuracy =
            Assess(Normalize.Append(_ml.MulticlassClassification.Trainers.Alsm()), "train10_0");

        Assert.InRange(accuracy.OverallAccuracy, 0.85, 1);
        Assert.InRange(accuracy.LogLoss, 0, 0.5);
    }

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesHalf)]
    public void AlsmRecoversFromThePapersStepWithoutNoiseScaling()
    {
        var pipeline = _ml.Transforms.NormalizeUnitLength("Features")
            .Append(_ml.MulticlassClassification.Trainers.Alsm(new AlsmTrainer.Options
            {
                Dimension = 7,
                Alpha = 0.54,
                Beta = 0.54,
                Margin = 1,
                ScoreSharpness = 10,
            }));

        Assert.InRange(Assess(pipeline, "train50_0").OverallAccuracy, 0.78, 1);
    }

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesTenth)]
    public void GrlvqiLearnsFromATenth() => Assert.InRange(
        Assess(Normalize.Append(_ml.MulticlassClassification.Trainers.Grlvqi()), "train10_0").OverallAccuracy, 0.76, 1);

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesHalf)]
    public void GrlvqiWithFewPrototypesStaysInTheData() => Assert.InRange(
        Assess(
            Normalize.Append(_ml.Transforms.FeaturizeDtcwt("Features"))
                .Append(_ml.MulticlassClassification.Trainers.Grlvqi(prototypesPerClass: 2)),
            "train50_0").OverallAccuracy,
        0.6,
        1);

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesHalf)]
    public void SubclassesBeatOneGaussian()
    {
        var features = Normalize.Append(_ml.Transforms.ProjectNwfe("Features"));
        var trainers = _ml.MulticlassClassification.Trainers;
        double single = Assess(features.Append(trainers.GaussianMaximumLikelihood()), "train50_0").OverallAccuracy;

        double mixed = Assess(features.Append(trainers.GaussianMixture()), "train50_0").OverallAccuracy;
        Assert.InRange(mixed, Math.Max(0.855, single + 0.06), 1);
    }

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesTenth)]
    public void ThePapersMixtureLearnsThirtyFeaturesFromATenth() => Assert.InRange(
        Assess(
            _ml.Transforms.ProjectNwfe(new NwfeEstimator.Options { Rank = 30 }).Append(
                _ml.MulticlassClassification.Trainers.GaussianMixture(GaussianMixtureTrainer.Options.Paper())),
            "train10_0").OverallAccuracy,
        0.72,
        1);

    [RealDataFact(RealData.PinesScene, RealData.PinesTruth, RealData.PinesHalf)]
    public void TenOatsPixelsTrainAmongAllBands()
    {
        AccuracyAssessment accuracy =
            Assess(_ml.MulticlassClassification.Trainers.GaussianMaximumLikelihood(), "train50_0");

        Assert.Equal(0, accuracy.UnclassifiedCount);
        Assert.InRange(accuracy.Classes.Single(c => c.Label == "9").ProducersAccuracy, 0.1, 1);
    }

    private AccuracyAssessment Assess(IEstimator<ITransformer> pipeline, string split)
    {
        var scene = Scene.Open(RealData.File("indian_pines/scene.hdr"));
        var train = ClassMap.Open(RealData.File($"indian_pines/{split}.hdr"));
        ClassMap test = ClassMap.Open(RealData.File("indian_pines/truth.hdr")).Except(train);
        ITransformer model = _ml.Transforms.Conversion.MapValueToKey("Label").Append(pipeline)
            .Fit(_ml.Data.LoadLabeledPixels(scene, train));
        return _ml.MulticlassClassification.AssessAccuracy(model.Transform(_ml.Data.LoadLabeledPixels(scene, test)));
    }
}
