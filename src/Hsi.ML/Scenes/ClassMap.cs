using Hsi.ML.Scenes.Formats;
using Hsi.ML.Scenes.Formats.Tiff;

namespace Hsi.ML.Scenes;

/// <summary>An immutable image of class ids: ground truth or a classification. Id 0 means no class.</summary>
public sealed class ClassMap
{
    /// <summary>The largest class id.</summary>
    public const int MaxClassId = ushort.MaxValue;

    private readonly int[] _ids;

    /// <summary>Creates a map from a copy of <paramref name="ids"/>.</summary>
    /// <param name="ids">The class of every pixel, ordered by line, then sample.</param>
    /// <param name="lines">The height in pixels.</param>
    /// <param name="samples">The width in pixels.</param>
    /// <param name="legend">Names and colours. Classes that it lacks get default ones.</param>
    /// <param name="georeference">Where the map lies on the ground.</param>
    public ClassMap(int[] ids, int lines, int samples, ClassLegend? legend = null, Georeference? georeference = null)
    {
        ArgumentNullException.ThrowIfNull(ids);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lines);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(samples);
        if (ids.Length != (long)lines * samples)
            throw new ArgumentException($"Expected {lines} x {samples} ids, but got {ids.Length}.", nameof(ids));
        if (ids.AsSpan().IndexOfAnyExceptInRange(0, MaxClassId) is >= 0 and int wrong)
            throw new ArgumentException($"Class id {ids[wrong]} is not 0 to {MaxClassId}.", nameof(ids));

        _ids = [.. ids];
        Lines = lines;
        Samples = samples;
        Legend = ClassLegend.Covering(ids.Where(id => id != 0).Distinct(), legend);
        Georeference = georeference;
    }

    /// <summary>The height in pixels.</summary>
    public int Lines { get; }

    /// <summary>The width in pixels.</summary>
    public int Samples { get; }

    /// <summary>The names and colours of the classes. Every id in the map but 0 has an entry.</summary>
    public ClassLegend Legend { get; }

    /// <summary>Where the map lies on the ground, or null if unknown.</summary>
    public Georeference? Georeference { get; }

    /// <summary>The full paths of the files that the map was read from; none for a map made in memory.</summary>
    public IReadOnlyList<string> Files { get; private init; } = [];

    internal ReadOnlySpan<int> Ids => _ids;

    /// <summary>The class id of a pixel; 0 if it is unlabelled or unclassified.</summary>
    /// <param name="line">The 0-based line.</param>
    /// <param name="sample">The 0-based sample.</param>
    public int this[int line, int sample]
    {
        get
        {
            Raster.CheckPosition(line, sample, Lines, Samples);
            return _ids[line * Samples + sample];
        }
    }

    /// <summary>Reads a one-band image of class ids. No-data pixels become 0.</summary>
    /// <param name="path">A file that <see cref="Scene.Open(string, SceneOptions)"/> accepts.</param>
    /// <exception cref="FileNotFoundException">The file or its companion is missing.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, or does not hold class ids.</exception>
    public static ClassMap Open(string path) => Read(new Scene(RasterFormats.OpenClassImage(path), []), path);

    /// <summary>Saves the map with its legend and georeference. An interrupted write keeps the old file.</summary>
    /// <remarks>
    /// A GeoTIFF gets a <c>.aux.xml</c> file beside it, from which GDAL and QGIS take the class names. A CSV file has
    /// a row a pixel, with its 0-based position and the coordinates of its centre; a name that a spreadsheet would
    /// run as a formula gets a leading apostrophe.
    /// </remarks>
    /// <param name="path">The extension picks the format: <c>.hdr</c> (ENVI), <c>.tif</c> or <c>.csv</c>.</param>
    public void Save(string path)
    {
        using IClassMapWriter writer =
            RasterWriters.CreateClassMapWriter(path, new ClassMapLayout(Lines, Samples, Legend, Georeference));
        writer.WriteLines(_ids);
        writer.Commit();
    }

    /// <summary>Returns this map without the pixels labelled in another, such as truth less training pixels.</summary>
    /// <param name="other">A map of the same size.</param>
    public ClassMap Except(ClassMap other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (other.Lines != Lines || other.Samples != Samples)
        {
            throw new ArgumentException(
                $"The maps differ in size: {Lines} x {Samples} and {other.Lines} x {other.Samples}.", nameof(other));
        }

        int[] remaining = [.. _ids.Select((id, pixel) => other._ids[pixel] == 0 ? id : 0)];
        return new ClassMap(remaining, Lines, Samples, Legend, Georeference);
    }

    internal static ClassMap Read(Scene image, string path)
    {
        if (image.Bands != 1)
            throw new InvalidDataException($"'{path}' has {image.Bands} bands, but a class map has one.");
        if ((long)image.Lines * image.Samples > Array.MaxLength)
            throw new InvalidDataException($"'{path}' is too large to hold: {image.Lines} x {image.Samples} pixels.");

        int[] ids = new int[image.Lines * image.Samples];
        int pixel = 0;
        using SceneReader reader = image.OpenReader();
        for (int block = 0; block < image.BlockCount; block++)
        {
            foreach (float value in reader.ReadBlock(block).AsSpan())
            {
                if (!float.IsNaN(value) && (value is < 0 or > MaxClassId || !float.IsInteger(value)))
                {
                    throw new InvalidDataException(FormattableString.Invariant(
                        $"'{path}' holds {value} at line {pixel / image.Samples}, sample {pixel % image.Samples}, ")
                        + $"but class ids are whole numbers from 0 to {MaxClassId}.");
                }

                ids[pixel++] = float.IsNaN(value) ? 0 : (int)value;
            }
        }

        // A colour table has an entry for every possible value, so only the pixels tell which are classes.
        ClassLegend? legend = image.Raster is TiffRaster { Legend: null, Palette: [_, ..] palette }
            ? new(ids.Where(id => id != 0).Distinct().Select(id => TiffFormat.Describe(id, null, palette)))
            : image.Raster.Legend;
        return new ClassMap(ids, image.Lines, image.Samples, legend, image.Georeference) { Files = image.Files };
    }
}
