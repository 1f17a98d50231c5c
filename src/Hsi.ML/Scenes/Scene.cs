using Hsi.ML.Scenes.Formats;
using Hsi.ML.Scenes.Formats.Envi;

namespace Hsi.ML.Scenes;

/// <summary>An image with a spectrum at every pixel. It is immutable, thread-safe and holds no open file.</summary>
/// <remarks>A scene has at most 65,536 bands, and at most 2^26 values (samples times bands) in one line.</remarks>
public sealed class Scene
{
    // Large enough to spread the cost of a read per band, small enough to stay in a core's cache.
    private const int ValuesPerBlock = 1 << 17;

    private readonly int[] _usedBands;

    internal Scene(Raster raster, IReadOnlyCollection<int> excludedBands)
    {
        _usedBands = Raster.SelectBands(raster.Bands, raster.BadBands, excludedBands);
        Raster = raster;
        UsedBands = Array.AsReadOnly(_usedBands);
    }

    /// <summary>The height in pixels.</summary>
    public int Lines => Raster.Lines;

    /// <summary>The width in pixels.</summary>
    public int Samples => Raster.Samples;

    /// <summary>The number of bands as stored, bad and excluded ones included.</summary>
    public int Bands => Raster.Bands;

    /// <summary>The 0-based indices, ascending, of the bands that are neither bad nor excluded.</summary>
    public IReadOnlyList<int> UsedBands { get; }

    /// <summary>The centre of every stored band in nanometres, or null if unknown.</summary>
    public IReadOnlyList<double>? Wavelengths => Raster.Wavelengths;

    /// <summary>The stored value that stands for a missing measurement, if any.</summary>
    public double? NoDataValue => Raster.NoDataValue;

    /// <summary>The file format for display, such as <c>ENVI (BIL)</c>.</summary>
    public string Format => Raster.Format;

    /// <summary>The stored number type for display, such as <c>uint16</c>.</summary>
    public string DataType => Raster.DataType;

    /// <summary>Where the scene lies on the ground, or null if unknown.</summary>
    public Georeference? Georeference => Raster.Georeference;

    /// <summary>The full paths of the files that the scene is read from; none for a scene in memory.</summary>
    public IReadOnlyList<string> Files => Raster.Files;

    internal Raster Raster { get; }

    /// <summary>How many lines a streaming consumer should read at a time.</summary>
    internal int LinesPerBlock => Math.Clamp(ValuesPerBlock / (Samples * _usedBands.Length), 1, Lines);

    internal int BlockCount => (Lines - 1) / LinesPerBlock + 1;

    /// <summary>Opens a scene by its header or its data file. No pixels are read yet.</summary>
    /// <param name="path">
    /// An image file, or either file of an ENVI pair. A name with <c>*</c> or <c>?</c>, such as <c>LT5_B*.TIF</c>,
    /// stacks the files that match as bands, in natural order: B2 before B10.
    /// </param>
    /// <param name="options">The bands to exclude.</param>
    /// <exception cref="FileNotFoundException">The file or its companion is missing.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, unsupported or past the limits.</exception>
    public static Scene Open(string path, SceneOptions? options = null) =>
        Open(FilePattern.IsPattern(path) ? FilePattern.Expand(path) : [path], options);

    /// <summary>Opens a scene that is stored as one file per band, or per group of bands.</summary>
    /// <remarks>If the files differ in their no-data value, each file's is read as NaN.</remarks>
    /// <param name="bandPaths">Images of one grid, in any formats, in the order of their bands.</param>
    /// <param name="options">The bands to exclude, counted through the whole stack.</param>
    /// <exception cref="FileNotFoundException">A file or its companion is missing.</exception>
    /// <exception cref="InvalidDataException">A file cannot be read, or differs in size or position.</exception>
    public static Scene Open(IReadOnlyList<string> bandPaths, SceneOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(bandPaths);
        if (bandPaths.Count == 0)
            throw new ArgumentException("A scene needs at least one file.", nameof(bandPaths));
        return new Scene(BandStackRaster.Open(bandPaths), options?.ExcludedBands ?? []);
    }

    /// <summary>Creates a scene from a copy of values in memory.</summary>
    /// <param name="pixels">The values ordered by line, then sample, then band. NaN is no-data.</param>
    /// <param name="lines">The height in pixels.</param>
    /// <param name="samples">The width in pixels.</param>
    /// <param name="bands">The number of values per pixel.</param>
    /// <param name="wavelengths">The centre of every band in nanometres.</param>
    public static Scene FromPixels(
        float[] pixels, int lines, int samples, int bands, IReadOnlyList<double>? wavelengths = null)
    {
        ArgumentNullException.ThrowIfNull(pixels);
        if (Raster.FindSizeProblem(lines, samples, bands) is { } problem)
            throw new ArgumentException(problem);
        if (pixels.Length != (long)lines * samples * bands)
        {
            throw new ArgumentException(
                $"Expected {lines} x {samples} x {bands} values, but got {pixels.Length}.", nameof(pixels));
        }

        if (wavelengths is not null && wavelengths.Count != bands)
            throw new ArgumentException($"Expected {bands} wavelengths, got {wavelengths.Count}.", nameof(wavelengths));

        var raster = new MemoryRaster([.. pixels])
        {
            Lines = lines,
            Samples = samples,
            Bands = bands,
            Wavelengths = wavelengths is null ? null : [.. wavelengths],
        };
        return new Scene(raster, []);
    }

    /// <summary>Reads every band of one pixel as stored, bad bands and no-data values included.</summary>
    /// <param name="line">The 0-based line.</param>
    /// <param name="sample">The 0-based sample.</param>
    public double[] ReadPixel(int line, int sample)
    {
        Raster.CheckPosition(line, sample, Lines, Samples);
        using IRasterReader reader = Raster.OpenReader();
        return reader.ReadPixel(line, sample);
    }

    /// <summary>Reads the used bands of a run of lines, ordered by line, then sample, then band.</summary>
    /// <remarks>
    /// A pixel whose used bands all equal <see cref="NoDataValue"/> is read as NaN. Where only some do, they are
    /// kept if the value could be a measurement (0, 65535), and read as NaN if it could not (-999 or less, 1e30 or
    /// more). Exclude a band that is missing throughout, or no pixel will be complete.
    /// </remarks>
    /// <param name="firstLine">The 0-based first line.</param>
    /// <param name="lineCount">The number of lines.</param>
    /// <param name="pixels">Receives <paramref name="lineCount"/> x samples x used bands values.</param>
    public void ReadLines(int firstLine, int lineCount, Span<float> pixels)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(firstLine);
        ArgumentOutOfRangeException.ThrowIfNegative(lineCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(lineCount, Lines - firstLine);
        long needed = (long)lineCount * Samples * _usedBands.Length;
        if (pixels.Length < needed)
            throw new ArgumentException($"Expected room for {needed} values, got {pixels.Length}.", nameof(pixels));

        using SceneReader reader = OpenReader();
        reader.ReadLines(firstLine, lineCount, pixels);
    }

    /// <summary>Saves every band as 32-bit float ENVI, with the unused ones marked as bad.</summary>
    /// <param name="path">The header's path, ending in <c>.hdr</c>. The data goes beside it as <c>.img</c>.</param>
    public void Save(string path) => EnviSceneWriter.Write(this, path);

    internal SceneReader OpenReader() => new(this, _usedBands);

    internal (int FirstLine, int LineCount) GetBlock(int block)
    {
        int firstLine = block * LinesPerBlock;
        return (firstLine, Math.Min(LinesPerBlock, Lines - firstLine));
    }
}
