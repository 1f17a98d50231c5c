namespace Hsi.ML.Transforms;

/// <summary>
/// The critically sampled, periodic wavelet transform with the 4-tap Daubechies filters. The output runs from coarse
/// to fine: the low-pass part, then each level's details.
/// </summary>
[SavedAs("Dwt", 1)]
public sealed class DwtModel : WaveletModel
{
    internal DwtModel(int inputSize, int levels, double[] wavelengths)
        : base(inputSize, levels, wavelengths, _ => FilterBank.Daubechies4Tap)
    {
    }

    internal DwtModel(ModelReader reader)
        : this(reader.ReadSize(), reader.ReadInt32(1, WaveletCascade.MaximumLevels), reader.ReadDoubles())
    {
    }

    internal override int OutputSize => PaddedLength;

    private protected override IEnumerable<Slot> LinearSlots =>
        from subband in Enumerable.Range(0, Levels + 1).Reverse()
        from index in Enumerable.Range(0, LengthOf(subband))
        select new Slot(subband, index);

    private protected override IEnumerable<(string Name, Slot[] Sources)> OutputSlots =>
        LinearSlots.Select(slot => ($"{NameOf(slot.Subband)} {slot.Index}", new[] { slot }));
}
