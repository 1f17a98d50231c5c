using System.Globalization;
using Hsi.ML.Scenes.Formats;

namespace Hsi.ML.Scenes.Tables.Delimited;

/// <summary>Reads CSV and its relatives: infers the layout from some rows, then holds every row to it.</summary>
internal static class DelimitedTable
{
    private const int RowsToInspect = 200;

    public static SpectraTable Parse(string text, SpectraOptions options)
    {
        char separator = options.Separator ?? RowSplitter.DetectSeparator(text);
        IEnumerable<Row> rows = RowSplitter.Split(text, separator);

        // Tables are often sorted by class, so the first rows alone would mislead.
        int stride = text.AsSpan().Count('\n') / RowsToInspect + 1;
        Row[] inspected = [.. rows.Where((_, index) => index < RowsToInspect || index % stride == 0)];
        TableStart start = TableStart.Find(inspected, options);
        if (start.Width > Raster.MaxBands)
            throw start.Body[0].Invalid($"has {start.Width} columns; the limit is {Raster.MaxBands}.");
        foreach (Row row in start.Body)
            CheckShape(row, start.Width);

        var columns = new ColumnRoles(start, options.LabelColumnName);
        char decimalMark = options.DecimalSeparator ?? Cells.DetectDecimalMark(start.Body, columns.Bands, separator);
        List<float> values = [];
        List<string> labels = [];
        List<string> names = [];
        foreach (Row row in rows.SkipWhile(row => row.Line < start.Body[0].Line))
        {
            CheckShape(row, start.Width);
            if (start.Header is { } header && row.Fields.SequenceEqual(header.Fields))
                throw row.Invalid("repeats the header. Remove it.");
            if (ColumnNames.IsSummary(row[0]) && start.Body.Count(other => other[0] == row[0]) < 2)
                throw row.Invalid($"starts with '{row[0]}', like a summary of other rows. Remove or rename it.");

            foreach (int band in columns.Bands)
            {
                values.Add(Cells.TryParse(row[band], decimalMark, out double value) ? (float)value : throw row.Invalid(
                    $"holds {TextFile.Quote(row[band])} in {columns.Describe(band)}, which is not a number with the "
                    + $"decimal mark '{decimalMark}'. Correct it, or leave it empty if it is missing."));
            }

            if (columns.Label is { } label)
                labels.Add(Cells.IsMissing(row[label]) ? "" : row[label]);
            if (columns.Name is { } name)
                names.Add(row[name]);
        }

        return SpectraTable.WithHeaders([.. values], [.. columns.Bands.Select(columns.NameOf)]) with
        {
            Labels = columns.Label is null ? null : SpellWholeNumbers(labels, decimalMark),
            Names = columns.Name is null ? null : names,
        };
    }

    private static void CheckShape(Row row, int width)
    {
        if (row.HasStrayQuote)
            throw TableStart.StrayQuote(row);
        if (row.Fields.Length < width || row.Width > width)
        {
            throw row.Invalid(
                $"has {(row.Width > width ? row.Width : row.Fields.Length)} fields, but the table has {width} columns. "
                + "Complete or remove the row, and quote any field that holds the separator.");
        }
    }

    // NumPy and pandas write class 3 as 3.0 or 3.000e+00.
    private static List<string> SpellWholeNumbers(List<string> labels, char decimalMark)
    {
        var spellings = new Dictionary<string, string> { [""] = "" };
        foreach (string label in labels.Where(label => !spellings.ContainsKey(label)))
        {
            if (!(Cells.TryParse(label, decimalMark, out double id) || Cells.TryParse(label, '.', out id))
                || !double.IsInteger(id) || Math.Abs(id) > int.MaxValue)
            {
                return labels;
            }

            spellings[label] = ((int)id).ToString(CultureInfo.InvariantCulture);
        }

        return labels.ConvertAll(label => spellings[label]);
    }
}
