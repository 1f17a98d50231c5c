using Hsi.ML.Scenes;
using Hsi.ML.Trainers;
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

    public static Table Subclasses(IEnumerable<(string Label, ClassMixture Mixture)> classes, ClassLegend? legend)
    {
        Table table = Create("Class", "Subclasses", "Structure", "Alpha");
        foreach ((string label, ClassMixture mixture) in classes)
        {
            string alphas = string.Join(" ", mixture.Components.Select(component => $"{component.Alpha:0.##}"));
            table.AddTexts(ClassName(label, legend), $"{mixture.Components.Count}", $"{mixture.Structure}", alphas);
        }

        return table;
    }

    public static string ClassName(string label, ClassLegend? legend) =>
        int.TryParse(label, out int id) && legend?.FindByLabel(id) is { } entry ? entry.Name : label;

    public static string Percent(double fraction) => double.IsFinite(fraction) ? $"{100 * fraction:F2}%" : "-";
}
