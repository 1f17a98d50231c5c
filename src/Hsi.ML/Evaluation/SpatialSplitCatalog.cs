using Hsi.ML.Evaluation;
using Hsi.ML.Plugin;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML;

/// <summary>Splits the pixels of a scene by place, so that a model is not tested beside its training pixels.</summary>
public static class SpatialSplitCatalog
{
    /// <summary>Holds out whole square blocks, and drops the training rows that lie too near them.</summary>
    /// <remarks>
    /// Blocks are drawn at random, then exchanged so that as many classes as possible reach both sides, and after
    /// that so that each class is held out in about the share asked for. A class within one block has only one side.
    /// </remarks>
    /// <param name="catalog">The data catalog.</param>
    /// <param name="data">Rows with the integer columns <c>Line</c> and <c>Sample</c>.</param>
    /// <param name="blockSize">The side of a block in pixels.</param>
    /// <param name="testFraction">The share of the rows to hold out, between 0 and 1.</param>
    /// <param name="windowRadius">
    /// How far a pixel's features reach, as with a spatial filter. No training window shares a pixel with a test
    /// window, so the two sides lie more than twice this far apart.
    /// </param>
    /// <param name="labelColumnName">A column of any scalar type.</param>
    /// <param name="seed">Fixes the split. If null, it follows the seed of the <see cref="MLContext"/>.</param>
    public static DataSplit SpatialBlockSplit(
        this DataOperationsCatalog catalog,
        IDataView data,
        int blockSize,
        double testFraction = 0.5,
        int windowRadius = 0,
        string labelColumnName = "Label",
        int? seed = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(data);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(blockSize);
        ArgumentOutOfRangeException.ThrowIfNegative(windowRadius);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(windowRadius, ushort.MaxValue);
        RowSampling.CheckFraction(testFraction);

        List<PlacedRow> rows = ReadRows(data, labelColumnName);
        int gap = 2 * windowRadius;
        var blocks = new BlockAssignment(rows, blockSize, gap, testFraction);
        if (blocks.Count < 2)
            throw new ArgumentException($"The rows fill fewer than two blocks of side {blockSize}. Use smaller ones.");

        blocks.Choose(RowSampling.CreateRandom(catalog, seed));
        ILookup<bool, PlacedRow> sides = rows.ToLookup(blocks.IsTest);
        HashSet<DataViewRowId> test = [.. sides[true].Select(row => row.Id)];
        HashSet<DataViewRowId> train = [.. KeepApart(sides[false], sides[true], gap).Select(row => row.Id)];
        if (train.Count == 0 || test.Count == 0)
        {
            throw new ArgumentException(
                $"Blocks of side {blockSize} leave no training row more than {gap} pixels from the test rows. "
                + "Try another block size or a smaller window.");
        }

        return new DataSplit(new RowSubsetView(data, train.Contains), new RowSubsetView(data, test.Contains));
    }

    private static IEnumerable<PlacedRow> KeepApart(IEnumerable<PlacedRow> rows, IEnumerable<PlacedRow> others, int gap)
    {
        Dictionary<int, int[]> samplesByLine = others
            .GroupBy(row => row.Line, row => row.Sample)
            .ToDictionary(line => line.Key, line => line.Order().ToArray());
        return rows.Where(row => !Enumerable.Range(row.Line - gap, 2 * gap + 1).Any(line => IsNear(line, row.Sample)));

        bool IsNear(int line, int sample)
        {
            int[] samples = samplesByLine.GetValueOrDefault(line, []);
            int found = Array.BinarySearch(samples, sample - gap);
            return found >= 0 || (~found < samples.Length && samples[~found] <= sample + gap);
        }
    }

    private static List<PlacedRow> ReadRows(IDataView data, string labelColumnName)
    {
        DataViewSchema.Column label = RowSampling.FindLabel(data, labelColumnName);
        DataViewSchema.Column lines = FindPosition(data, "Line"), samples = FindPosition(data, "Sample");
        using DataViewRowCursor cursor = data.GetRowCursor([label, lines, samples]);
        Func<string> readLabel = ColumnText.CreateReader(cursor, label);
        ValueGetter<int> getLine = cursor.GetGetter<int>(lines), getSample = cursor.GetGetter<int>(samples);
        ValueGetter<DataViewRowId> getId = cursor.GetIdGetter();

        List<PlacedRow> rows = [];
        OrderedDictionary<string, bool> classes = [];
        (DataViewRowId id, int line, int sample) = (default, 0, 0);
        while (cursor.MoveNext())
        {
            getId(ref id);
            getLine(ref line);
            getSample(ref sample);
            classes.TryAdd(readLabel(), true, out int classIndex);
            rows.Add(new PlacedRow(id, classIndex, line, sample));
        }

        return rows;
    }

    private static DataViewSchema.Column FindPosition(IDataView data, string name) =>
        data.Schema.GetColumnOrNull(name) is { } column && column.Type == NumberDataViewType.Int32
            ? column
            : throw new ArgumentException($"A block split needs a scene's pixels, with an integer column '{name}'.");
}
