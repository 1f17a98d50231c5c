namespace Hsi.ML.Evaluation;

/// <summary>How well one class was recognised.</summary>
/// <param name="Label">The class's label as text.</param>
/// <param name="Count">The number of test rows of the class.</param>
/// <param name="ProducersAccuracy">The share of those rows that were right (recall); NaN if there are none.</param>
/// <param name="UsersAccuracy">The share of its predictions that were right (precision); NaN if there are none.</param>
public sealed record ClassAccuracy(string Label, long Count, double ProducersAccuracy, double UsersAccuracy);
