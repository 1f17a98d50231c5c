namespace Hsi.ML.NeuralMaps;

/// <summary>How well a neural map fits some rows.</summary>
/// <param name="QuantizationError">The mean distance from a row to its winning unit.</param>
/// <param name="TopographicError">
/// The share of rows whose two nearest units are not neighbours: touching in a lattice, or linked in a gas's graph.
/// </param>
public sealed record MapQuality(double QuantizationError, double TopographicError);
