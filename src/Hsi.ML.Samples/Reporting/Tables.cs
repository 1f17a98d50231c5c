using Spectre.Console;

namespace Hsi.ML.Samples.Reporting;

/// <summary>Tables of a name and its figures, in which no text is read as markup.</summary>
internal static class Tables
{
    public static Table Create(string nameHeading, params string[] figureHeadings)
    {
        Table table = new Table().Border(TableBorder.Simple).AddColumn(nameHeading);
        foreach (string heading in figureHeadings)
            table.AddColumn(new TableColumn(heading).RightAligned());
        return table;
    }

    public static void AddTexts(this Table table, params string[] cells) =>
        table.AddRow(cells.Select(cell => new Text(cell)));

    public static string Percent(double fraction) => double.IsFinite(fraction) ? $"{100 * fraction:F2}%" : "-";
}
