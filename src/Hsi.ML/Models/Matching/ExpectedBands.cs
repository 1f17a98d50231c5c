namespace Hsi.ML.Models;

/// <summary>Where a model's knowledge of its bands comes from. The numbers are saved.</summary>
internal enum BandOrigin
{
    /// <summary>The slot names in a model of layout 1, which recorded no units and must behave as it did.</summary>
    FirstLayout = 0,

    /// <summary>The output of another stage, or of a loader that is not ours.</summary>
    Derived = 1,

    /// <summary>One of our readers, whose values no stage had changed.</summary>
    Measured = 2,
}

/// <summary>What a model knows of its training spectra.</summary>
internal sealed record ExpectedBands(Bands Bands, BandOrigin Origin, ValueRange? Range = null)
{
    /// <summary>How many bands the training of a model of layout 1 left out, where the program noted that.</summary>
    public int ExcludedCount { get; init; }
}
