using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>A covariance that every estimate is drawn towards, as if so many extra rows had it.</summary>
internal sealed record CovariancePrior(RowMatrix<double> Covariance, double Rows);

/// <summary>Expectation–maximisation under one covariance structure (Dundar and Landgrebe, 2002, figure 1).</summary>
internal sealed class MixtureEm
{
    // A component that holds less than this many rows has collapsed.
    private const double LeastMass = 0.5;

    private readonly GaussianSample _sample;
    private readonly CovariancePrior? _prior;
    private readonly double[] _peak, _total;

    public MixtureEm(
        GaussianSample sample, int[] clusters, int count, CovarianceStructure structure, CovariancePrior? prior)
    {
        _sample = sample;
        Structure = structure;
        _prior = prior;
        Memberships = new RowMatrix<double>(count, sample.Count);
        Means = new RowMatrix<double>(count, sample.Size);
        Masses = new double[count];
        Covariances = [.. Masses.Select(_ => new RowMatrix<double>(sample.Size, sample.Size))];
        (_peak, _total) = (new double[sample.Count], new double[sample.Count]);
        for (int row = 0; row < clusters.Length; row++)
            Memberships[clusters[row], row] = sample.Counts[row];
    }

    public CovarianceStructure Structure { get; }

    /// <summary>z: for each component, the share of every row that it explains, times the row's count.</summary>
    public RowMatrix<double> Memberships { get; }

    /// <summary>The sum of each component's memberships.</summary>
    public double[] Masses { get; }

    public RowMatrix<double> Means { get; }

    public RowMatrix<double>[] Covariances { get; }

    /// <summary>Equation 2. It is not finite once a component has collapsed.</summary>
    public double LogLikelihood { get; private set; } = double.NegativeInfinity;

    public int ParameterCount => Structure.ParameterCount(Masses.Length, _sample.Size);

    /// <summary>Equation 31; larger is better.</summary>
    public double Bic => 2 * LogLikelihood - ParameterCount * Math.Log(_sample.Mass);

    /// <summary>Whether some covariance has too few rows to be invertible without the prior.</summary>
    public bool IsSingular
    {
        get
        {
            // Each mean uses up one row. Masses are sums of shares, so they are rounded to whole rows.
            double leastRows = Math.Round(Masses.Min() * (_sample.Count / _sample.Mass));
            double freeRows = Structure.IsShared() ? _sample.Count - Masses.Length : leastRows - 1;
            return freeRows < (Structure.IsFull() ? _sample.Size : 1);
        }
    }

    /// <summary>
    /// Steps until the log-likelihood per row changes by less than the tolerance, which no unit affects.
    /// </summary>
    public void Run(int maximumIterations, double tolerance, Action? beforeStep = null)
    {
        for (int iteration = 0; iteration < maximumIterations; iteration++)
        {
            beforeStep?.Invoke();
            double previous = LogLikelihood;
            Step();
            if (Masses.Length == 1 || !(Math.Abs(LogLikelihood - previous) > tolerance * _sample.Mass))
                return;
        }
    }

    public void Step() => LogLikelihood = Maximize() ? Expect() : double.NaN;

    // Equations 9 to 11 and 20 to 30.
    private bool Maximize()
    {
        for (int k = 0; k < Masses.Length; k++)
        {
            Masses[k] = TensorPrimitives.Sum<double>(Memberships[k]);
            if (!(Masses[k] >= LeastMass))
                return false;
            _sample.Measure(Memberships[k], Masses[k], Means[k], Covariances[k], Structure.IsFull());
        }

        if (Structure.IsShared())
        {
            for (int k = 1; k < Masses.Length; k++)
                Covariances[0].SetToBlend(1, Covariances[0], 1, Covariances[k]);
        }

        for (int k = 0; k < Masses.Length; k++)
        {
            if (Structure.IsShared() && k > 0)
                Covariances[0].Storage.CopyTo(Covariances[k].Storage);
            else
                ToCovariance(Covariances[k], Structure.IsShared() ? _sample.Mass : Masses[k]);
        }

        return true;
    }

    private void ToCovariance(RowMatrix<double> scatter, double mass)
    {
        double extra = _prior?.Rows ?? 0, trace = 0;
        if (Structure.IsFull())
        {
            scatter.SetToBlend(1 / (mass + extra), scatter, extra / (mass + extra), _prior?.Covariance ?? scatter);
            return;
        }

        for (int i = 0; i < scatter.Rows; i++)
        {
            scatter[i, i] = (scatter[i, i] + extra * (_prior?.Covariance[i, i] ?? 0)) / (mass + extra);
            trace += scatter[i, i];
        }

        if (!Structure.IsSpherical())
            return;

        for (int i = 0; i < scatter.Rows; i++)
            scatter[i, i] = trace / scatter.Rows;
    }

    // Equation 13, in the log domain.
    private double Expect()
    {
        Array.Fill(_peak, double.NegativeInfinity);
        for (int k = 0; k < Masses.Length; k++)
        {
            Span<double> logDensity = Memberships[k];
            double logDeterminant = _sample.Distances(Means[k], Covariances[k], Structure.IsFull(), logDensity);
            if (!double.IsFinite(logDeterminant))
                return double.NaN;
            double logNormalizer = (logDeterminant + _sample.Size * Math.Log(Math.Tau)) / 2;
            double offset = Math.Log(Masses[k] / _sample.Mass) - logNormalizer;
            TensorPrimitives.Multiply(logDensity, -0.5, logDensity);
            TensorPrimitives.Add(logDensity, offset, logDensity);
            TensorPrimitives.Max<double>(_peak, logDensity, _peak);
        }

        Array.Clear(_total);
        for (int k = 0; k < Masses.Length; k++)
        {
            // The floor keeps the exponential on its fast path, and far-off rows out of the subnormal range.
            Span<double> density = Memberships[k];
            TensorPrimitives.Subtract(density, _peak, density);
            TensorPrimitives.Max(density, -200, density);
            TensorPrimitives.Exp(density, density);
            TensorPrimitives.Add<double>(_total, density, _total);
        }

        for (int k = 0; k < Masses.Length; k++)
        {
            TensorPrimitives.Divide(Memberships[k], _total, Memberships[k]);
            TensorPrimitives.Multiply(Memberships[k], _sample.Counts, Memberships[k]);
        }

        TensorPrimitives.Log<double>(_total, _total);
        TensorPrimitives.Multiply<double>(_total, _sample.Counts, _total);
        TensorPrimitives.Multiply<double>(_peak, _sample.Counts, _peak);
        return TensorPrimitives.Sum<double>(_total) + TensorPrimitives.Sum<double>(_peak);
    }
}
