using System.Xml.Linq;
using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Training;
using static Hsi.ML.Samples.Reporting.Html.Tags;

namespace Hsi.ML.Samples.Reporting.Html;

/// <summary>The report's tables, pooled over all splits.</summary>
internal static class AccuracySections
{
    // A larger matrix cannot be read, and its size grows with the square.
    private const int MostConfusedClasses = 60;

    public static XElement ByClass(Experiment run) => Section(
        "Accuracy by class",
        Tag("p", "Producer's accuracy is the share of a class that was found; user's, of its predictions that held."),
        Table(["Class", "Tested", "Producer's", "User's"], run.Result.Classes.Select(c => Tag(
            "tr",
            Tag("th", run.NameOf(c.Label)),
            Tag("td", $"{c.Count:N0}"),
            Bar(c.ProducersAccuracy),
            Bar(c.UsersAccuracy)))));

    public static XElement Confusion(Experiment run)
    {
        ClassAccuracy[] classes = [.. run.Result.Classes];
        if (classes.Length > MostConfusedClasses)
            return Section("Confusion matrix", Tag("p", $"{classes.Length} classes are too many to show."));

        Dictionary<(string Truth, string Prediction), long> counts = run.Result.CountConfusions();
        XElement table = Table(
            ["True class", .. classes.Select((_, index) => $"{index + 1}")],
            classes.Select((truth, index) => Tag(
                "tr",
                Tag("th", $"{index + 1}. {run.NameOf(truth.Label)}"),
                classes.Select(c => Cell(counts.GetValueOrDefault((truth.Label, c.Label)), truth, c == truth)))));
        table.Element("table")!.Add(Class("matrix"));
        return Section(
            "Confusion matrix",
            Tag("p", "Columns are predictions, numbered as the rows. Shading shows the share of the row."),
            table);
    }

    private static XElement Bar(double share) =>
        Tag("td", Class("bar"), Style($"--share:{(double.IsFinite(share) ? share : 0):0.#%}"), Tables.Percent(share));

    private static XElement Cell(long count, ClassAccuracy truth, bool isRight)
    {
        // The root keeps small confusions visible.
        double opacity = 0.55 * Math.Sqrt((double)count / truth.Count);
        return count == 0
            ? Tag("td")
            : Tag("td", Style($"background:rgba({(isRight ? "31,140,170" : "225,70,40")},{opacity:F2})"), count);
    }
}
