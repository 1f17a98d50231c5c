namespace Hsi.ML.Trainers;

/// <summary>
/// The settings that CLAFIC and ALSM share. With neither given, the dimension is chosen from the data.
/// </summary>
public abstract class SubspaceOptions : TrainerOptions
{
    private protected SubspaceOptions()
    {
    }

    /// <summary>The dimension of every class's subspace. It is held below the number of features.</summary>
    public int? Dimension { get; set; }

    /// <summary>
    /// Gives each class the largest dimension whose share of its eigenvalues does not exceed this (equation 16).
    /// Useful values for spectra lie near 0.9999.
    /// </summary>
    public double? Fidelity { get; set; }

    private protected override void Validate()
    {
        base.Validate();
        Require(Dimension is null or >= 1, nameof(Dimension), "at least 1");
        Require(Fidelity is null or (> 0 and <= 1), nameof(Fidelity), "above 0 and at most 1");
        Require(Dimension is null || Fidelity is null, nameof(Fidelity), "left unset when Dimension is set");
    }
}
