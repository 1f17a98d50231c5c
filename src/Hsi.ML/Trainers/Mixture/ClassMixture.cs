using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>One mixture that was tried for a class.</summary>
/// <param name="ComponentCount">Its number of components.</param>
/// <param name="Structure">The constraint on its covariances.</param>
/// <param name="LogLikelihood">The log-likelihood of the class's rows when EM ended.</param>
/// <param name="ParameterCount">Its number of free parameters.</param>
/// <param name="Bic">The Bayesian information criterion; larger is better.</param>
public sealed record MixtureCandidate(
    int ComponentCount, CovarianceStructure Structure, double LogLikelihood, int ParameterCount, double Bic);

/// <summary>One Gaussian of a class's mixture: a subclass.</summary>
public sealed class MixtureComponent
{
    internal MixtureComponent(double weight, double[] mean, RowMatrix<double> covariance, double alpha)
    {
        Invariant.Require(weight is > 0 and <= 1);
        Invariant.Require(covariance.Rows == mean.Length && covariance.Columns == mean.Length);
        (Weight, Mean, CovarianceMatrix, Alpha) = (weight, [.. mean], covariance, alpha);
    }

    /// <summary>Its share of the class.</summary>
    public double Weight { get; }

    /// <summary>Its mean.</summary>
    public IReadOnlyList<double> Mean { get; }

    /// <summary>
    /// α of equation 14: the weight of the class's structure against the component's own covariance.
    /// </summary>
    public double Alpha { get; }

    internal RowMatrix<double> CovarianceMatrix { get; }

    /// <summary>Its blended covariance, row by row.</summary>
    public IReadOnlyList<IReadOnlyList<double>> GetCovariance() => CovarianceMatrix.ToLists();
}

/// <summary>The density of one class, and the candidates that it was chosen from.</summary>
public sealed class ClassMixture
{
    internal ClassMixture(
        double prior,
        CovarianceStructure structure,
        IEnumerable<MixtureComponent> components,
        IEnumerable<MixtureCandidate> candidates) =>
        (Prior, Structure, Components, Candidates) = (prior, structure, [.. components], [.. candidates]);

    /// <summary>The class's prior probability.</summary>
    public double Prior { get; }

    /// <summary>The structure Ψ that BIC chose.</summary>
    public CovarianceStructure Structure { get; }

    /// <summary>The subclasses; none for a class that had no training rows.</summary>
    public IReadOnlyList<MixtureComponent> Components { get; }

    /// <summary>
    /// The BIC table. A candidate is left out if a component collapsed, or by
    /// <see cref="GaussianOptions.SkipSingularCovariances"/>.
    /// </summary>
    public IReadOnlyList<MixtureCandidate> Candidates { get; }

    internal static ClassMixture Absent { get; } = new(0, default, [], []);

    internal static ClassMixture Load(ModelReader reader) => new(
        reader.ReadDouble(),
        reader.ReadEnum<CovarianceStructure>(),
        reader.ReadList(() => new MixtureComponent(
            reader.ReadDouble(), reader.ReadDoubles(), reader.ReadDoubleMatrix(), reader.ReadDouble())),
        reader.ReadList(() => new MixtureCandidate(
            reader.ReadInt32(),
            reader.ReadEnum<CovarianceStructure>(),
            reader.ReadDouble(),
            reader.ReadInt32(),
            reader.ReadDouble())));

    internal void Save(ModelWriter writer)
    {
        writer.Write(Prior);
        writer.Write((int)Structure);
        writer.Write(Components, component =>
        {
            writer.Write(component.Weight);
            writer.Write(component.Mean);
            writer.Write(component.CovarianceMatrix);
            writer.Write(component.Alpha);
        });
        writer.Write(Candidates, candidate =>
        {
            writer.Write(candidate.ComponentCount);
            writer.Write((int)candidate.Structure);
            writer.Write(candidate.LogLikelihood);
            writer.Write(candidate.ParameterCount);
            writer.Write(candidate.Bic);
        });
    }
}
