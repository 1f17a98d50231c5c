using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// The leave-one-out likelihood of a cluster under the covariance (1 − α)Σ + αΨ of equation 14. Leaving a row out
/// changes Σ by rank one, so one factorisation for each α serves every row.
/// </summary>
internal sealed class LeaveOneOut
{
    private static readonly double[] Candidates = [0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99];

    private readonly GaussianSample _sample;
    private readonly RowMatrix<double> _structure, _scatter, _blend;
    private readonly double[] _mean, _distances;

    /// <param name="members">The cluster's rows, at least two.</param>
    /// <param name="structure">Ψ, which is held fixed.</param>
    /// <param name="counts">The number of rows that each stands for, of which one is left out.</param>
    public LeaveOneOut(RowMatrix<float> members, RowMatrix<double> structure, double[]? counts = null)
    {
        (_sample, _structure) = (new GaussianSample(members, counts), structure);
        (_scatter, _blend) = (new(_sample.Size, _sample.Size), new(_sample.Size, _sample.Size));
        (_mean, _distances) = (new double[_sample.Size], new double[_sample.Count]);
        _sample.Measure(_sample.Counts, _sample.Mass, _mean, _scatter, isFull: true);
    }

    /// <summary>The α of highest likelihood. Too few rows to judge by get the largest.</summary>
    public static double ChooseAlpha(RowMatrix<float> members, RowMatrix<double> structure, double[] counts) =>
        members.Rows < 3 || counts.Sum() < 3
            ? Candidates[^1]
            : Enumerable.Reverse(Candidates).MaxBy(new LeaveOneOut(members, structure, counts).LogLikelihood);

    public double LogLikelihood(double alpha)
    {
        double others = _sample.Mass - 1, stretch = _sample.Mass / others, downdate = (1 - alpha) * stretch / others;
        _blend.SetToBlend((1 - alpha) / others, _scatter, alpha, _structure);
        double logDeterminant = _sample.Distances(_mean, _blend, isFull: true, _distances);
        double total = _sample.Mass * (logDeterminant + _sample.Size * Math.Log(Math.Tau));
        foreach ((double distance, double count) in _distances.Zip(_sample.Counts))
        {
            // The matrix determinant lemma, and Sherman and Morrison's formula.
            // A row that counts for less than one has only that much to take out.
            double shrink = 1 - Math.Min(1, count) * downdate * distance;
            total += count * (Math.Log(shrink) + stretch * stretch * distance / shrink);
        }

        return double.IsFinite(total) ? -total / 2 : double.NegativeInfinity;
    }
}
