namespace Hsi.ML.Transforms;

/// <summary>The settings that the wavelet transforms share.</summary>
public abstract class WaveletOptions : TransformOptions
{
    private protected WaveletOptions()
    {
    }

    /// <summary>The number of levels, from 1 to 16. A coefficient of level n spans about 2ⁿ bands.</summary>
    public int Levels { get; set; } = 4;

    private protected override void Validate()
    {
        base.Validate();
        Require(
            Levels is >= 1 and <= WaveletCascade.MaximumLevels,
            nameof(Levels),
            $"from 1 to {WaveletCascade.MaximumLevels}");
    }
}
