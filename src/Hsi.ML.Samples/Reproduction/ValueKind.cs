namespace Hsi.ML.Samples.Reproduction;

/// <summary>How a measured value is printed.</summary>
internal enum ValueKind
{
    /// <summary>A fraction, printed as a percentage.</summary>
    Percent,

    /// <summary>A whole number, whose mean is printed with one decimal.</summary>
    Count,

    /// <summary>Any other value, printed to three or more significant digits.</summary>
    Number,
}
