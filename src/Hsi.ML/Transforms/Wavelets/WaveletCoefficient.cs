namespace Hsi.ML.Transforms;

/// <summary>Which part of the dual-tree transform's complex coefficients is output.</summary>
public enum DtcwtPart
{
    /// <summary>The imaginary part, which Mendenhall and Merényi (2006) found best.</summary>
    Imaginary = 0,

    /// <summary>The real part.</summary>
    Real = 1,

    /// <summary>The magnitude, which changes little when a feature shifts by a band.</summary>
    Magnitude = 2,

    /// <summary>The phase, in radians from −π to π.</summary>
    Phase = 3,

    /// <summary>All real parts, then all imaginary parts. Only this can be inverted.</summary>
    RealAndImaginary = 4,
}

/// <summary>Where in the spectrum, and at what scale, one output slot of a wavelet transform lies.</summary>
public sealed class WaveletCoefficient
{
    internal WaveletCoefficient()
    {
    }

    /// <summary>The slot's name, such as "L3 imag 12", or "L4 low imag 2" in the low-pass part.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The level, from 1 for the finest.</summary>
    public int Level { get; internal init; }

    /// <summary>Whether it belongs to the low-pass part that the last level leaves.</summary>
    public bool IsLowpass { get; internal init; }

    /// <summary>The first of the input slots that hold the central 90% of the coefficient's energy.</summary>
    public int FirstBand { get; internal init; }

    /// <summary>
    /// The last of them. It is below <see cref="FirstBand"/> where the periodic transform wraps around.
    /// </summary>
    public int LastBand { get; internal init; }

    /// <summary>
    /// The wavelength of <see cref="FirstBand"/> in nanometres; null if the input's slots named none.
    /// </summary>
    public double? FirstWavelength { get; internal init; }

    /// <summary>The wavelength of <see cref="LastBand"/> in nanometres; null if the input's slots named none.</summary>
    public double? LastWavelength { get; internal init; }
}
