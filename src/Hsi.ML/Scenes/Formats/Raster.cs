namespace Hsi.ML.Scenes.Formats;

/// <summary>What a format knows about an image, and the way to its values. Each format derives from it.</summary>
internal abstract class Raster
{
    public const int MaxBands = 1 << 16;
    public const int MaxValuesPerLine = 1 << 26;

    public required int Lines { get; init; }

    public required int Samples { get; init; }

    public required int Bands { get; init; }

    public abstract string Format { get; }

    public abstract string DataType { get; }

    /// <summary>The full paths of the files behind the image, which an output must not replace.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public Bands BandInfo { get => field ??= new Bands(Bands); init; }

    public IReadOnlyList<double>? Wavelengths => BandInfo.Wavelengths;

    public IReadOnlyList<int> BadBands { get; init; } = [];

    /// <summary>The bad bands in an ENVI header, the only ones that models of saved layout 1 left out.</summary>
    internal IReadOnlyList<int> HeaderBadBands { get; init; } = [];

    /// <summary>Whether a value can be missing, which a whole number cannot without a no-data value.</summary>
    internal virtual bool CanLackValues =>
        NoDataValue is not null || !DataType.Contains("int", StringComparison.OrdinalIgnoreCase);

    public double? NoDataValue { get; init; }

    public Georeference? Georeference { get; init; }

    public ClassLegend? Legend { get; init; }

    /// <summary>Says why a size is not allowed, or returns null. The limits bound every reader's buffers.</summary>
    public static string? FindSizeProblem(long lines, long samples, long bands)
    {
        string size = $"The size is {lines} lines x {samples} samples x {bands} bands";
        if (lines < 1 || samples < 1 || bands < 1)
            return $"{size}, but each must be at least 1.";
        if (lines > int.MaxValue || bands > MaxBands || samples > MaxValuesPerLine / bands)
            return $"{size}; the limits are {int.MaxValue} lines, {MaxBands} bands, {MaxValuesPerLine} values a line.";
        return null;
    }

    /// <summary>Lists the bands, ascending, that are neither bad nor excluded.</summary>
    public static int[] SelectBands(int bands, IEnumerable<int> badBands, IReadOnlyCollection<int> excludedBands)
    {
        var option = new OptionName(nameof(SceneOptions.ExcludedBands));
        string count = bands == 1 ? "1 band" : $"{bands} bands";
        foreach (int band in excludedBands.Where(band => band < 0 || band >= bands))
        {
            throw new Notice($"{option} names band {band + 1L}, but the file has {count} (both counted from 1).")
                .ToArgumentError(nameof(excludedBands));
        }

        int[] used = [.. Enumerable.Range(0, bands).Except(badBands).Except(excludedBands)];
        return used.Length > 0
            ? used
            : throw new Notice($"All {bands} bands are bad or excluded by {option}.")
                .ToArgumentError(nameof(excludedBands));
    }

    public static void CheckPosition(int line, int sample, int lines, int samples)
    {
        if ((uint)line >= lines)
            throw new ArgumentOutOfRangeException(nameof(line), $"Line {line} is not 0 to {lines - 1}.");
        if ((uint)sample >= samples)
            throw new ArgumentOutOfRangeException(nameof(sample), $"Sample {sample} is not 0 to {samples - 1}.");
    }

    public abstract IRasterReader OpenReader();
}
