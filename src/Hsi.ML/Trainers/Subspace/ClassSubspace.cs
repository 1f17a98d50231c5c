using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// A class's correlation matrix Σ x xᵀ with its leading eigenpairs, which span the class's subspace.
/// </summary>
internal sealed record ClassSubspace(
    int Label, int Dimension, ClassCorrelation Correlation, RowMatrix<double> Vectors, double[] Values)
{
    // Eigenvalues below this share of the largest are rounding: the class has fewer distinct rows than dimensions.
    private const double Negligible = 1e-12;

    /// <summary>The eigenvectors in use. Those of no energy are left out, as they point anywhere.</summary>
    public RowMatrix<double> Basis => Vectors.Take(UsedDimension);

    public int UsedDimension => Math.Min(Dimension, RankOf(Values));

    /// <summary>How many of the eigenvalues, largest first, are more than rounding; at least one.</summary>
    public static int RankOf(double[] values) => Math.Max(1, values.Count(value => value > Negligible * values[0]));

    /// <summary>
    /// Equation 16: the largest dimension whose share of the eigenvalues does not exceed the fidelity.
    /// </summary>
    public int DimensionFor(double fidelity)
    {
        double limit = fidelity * Values.Sum(), sum = 0;
        return Math.Max(1, Values.TakeWhile(value => (sum += value) <= limit).Count());
    }

    /// <summary>A copy that shares no memory, with <paramref name="count"/> eigenpairs.</summary>
    public ClassSubspace Copy(int count) =>
        new(Label, Dimension, Correlation.Clone(), Vectors.Take(count).Clone(), Values[..count]);

    public void CopyTo(ClassSubspace other)
    {
        Correlation.CopyTo(other.Correlation);
        Vectors.Storage.CopyTo(other.Vectors.Storage);
        Values.CopyTo(other.Values, 0);
    }
}
