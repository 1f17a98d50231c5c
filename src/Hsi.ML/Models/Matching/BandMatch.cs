namespace Hsi.ML.Models;

/// <summary>How data becomes a model's input, or why it cannot.</summary>
/// <param name="Map">From the stored bands to the model's; null for a refusal.</param>
/// <param name="Notices">What was decided or, for a refusal, its one cause.</param>
internal sealed record BandMatch(BandMap? Map, IReadOnlyList<Notice> Notices)
{
    public static BandMatch Selecting(IEnumerable<int> bands, params Notice[] notices) =>
        new(BandMap.Selecting(bands), notices);

    public static BandMatch Refused(FormattableString cause) => new(Map: null, [new Notice(cause)]);
}
