namespace Hsi.ML.Trainers;

/// <summary>The six constraints on a mixture's covariances (Dundar and Landgrebe, 2002, table 2).</summary>
public enum CovarianceStructure
{
    /// <summary>U: each component has a full covariance of its own. It is VVV in mclust.</summary>
    Unconstrained = 0,

    /// <summary>TE: all share one sphere. It is EII in mclust.</summary>
    SphericalEqual = 1,

    /// <summary>TV: each has a sphere of its own. It is VII in mclust.</summary>
    SphericalVarying = 2,

    /// <summary>DE: all share one diagonal covariance. It is EEI in mclust.</summary>
    DiagonalEqual = 3,

    /// <summary>DV: each has a diagonal covariance of its own. It is VVI in mclust.</summary>
    DiagonalVarying = 4,

    /// <summary>E: all share one full covariance. It is EEE in mclust.</summary>
    Equal = 5,
}

internal static class CovarianceStructures
{
    public static bool IsFull(this CovarianceStructure structure) =>
        structure is CovarianceStructure.Unconstrained or CovarianceStructure.Equal;

    public static bool IsSpherical(this CovarianceStructure structure) =>
        structure is CovarianceStructure.SphericalEqual or CovarianceStructure.SphericalVarying;

    public static bool IsShared(this CovarianceStructure structure) =>
        structure is CovarianceStructure.SphericalEqual or CovarianceStructure.DiagonalEqual
            or CovarianceStructure.Equal;

    /// <summary>The free parameters of a mixture: means, weights and covariances.</summary>
    public static int ParameterCount(this CovarianceStructure structure, int components, int size)
    {
        int covariances = structure.IsShared() ? 1 : components;
        int perCovariance = structure.IsFull() ? size * (size + 1) / 2 : structure.IsSpherical() ? 1 : size;
        return components * (size + 1) - 1 + covariances * perCovariance;
    }
}
