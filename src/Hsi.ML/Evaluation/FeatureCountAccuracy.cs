namespace Hsi.ML.Evaluation;

/// <summary>A point on the curve of accuracy against the number of features.</summary>
/// <param name="FeatureCount">How many of the best-ranked features the classifier had.</param>
/// <param name="Accuracy">How it did on the test rows.</param>
public sealed record FeatureCountAccuracy(int FeatureCount, AccuracyAssessment Accuracy);
