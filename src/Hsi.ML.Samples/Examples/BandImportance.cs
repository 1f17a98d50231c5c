using Hsi.ML.Evaluation;
using Microsoft.ML;

namespace Hsi.ML.Samples.Examples;

/// <summary>Ranks the bands with ML.NET's permutation importance.</summary>
internal static class BandImportance
{
    /// <summary>Returns each band's name, such as <c>547.6 nm</c>, and the accuracy lost by shuffling it.</summary>
    public static IReadOnlyList<(string Band, double AccuracyLost)> Run(string scenePath, string truthPath)
    {
        var ml = new MLContext(seed: 0);
        DataSplit split = ml.Data.StratifiedSplit(ml.Data.LoadLabeledPixels(scenePath, truthPath), testFraction: 0.5);

        var model = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.MulticlassClassification.Trainers.GaussianMaximumLikelihood())
            .Fit(split.TrainSet);

        // What is shuffled is the trainer's input: after a wavelet stage, these would be coefficients.
        // Neighbouring bands stand in for each other, so a small loss does not prove a band useless.
        var changes = ml.MulticlassClassification.PermutationFeatureImportance(
            model, model.Transform(split.TestSet), permutationCount: 3);

        return
        [
            .. changes
                .Select(change => (Band: change.Key, AccuracyLost: -change.Value.MicroAccuracy.Mean))
                .OrderByDescending(band => band.AccuracyLost),
        ];
    }
}
