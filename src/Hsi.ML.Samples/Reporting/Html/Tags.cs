using System.Xml.Linq;
using Hsi.ML.Scenes;

namespace Hsi.ML.Samples.Reporting.Html;

/// <summary>Builds a page as a tree, in which a string can only ever be text.</summary>
internal static class Tags
{
    // The empty string gives every element the end tag that HTML requires.
    public static XElement Tag(string name, params object?[] content) => new(name, "", content);

    public static XAttribute Class(string name) => new("class", name);

    public static XAttribute Style(string rules) => new("style", rules);

    public static XElement Section(string heading, params object?[] content) =>
        Tag("section", Tag("h2", heading), content);

    public static XElement Figure(byte[] png, string caption)
    {
        var source = new XAttribute("src", $"data:image/png;base64,{Convert.ToBase64String(png)}");
        return Tag("figure", new XElement("img", source, new XAttribute("alt", caption)), Tag("figcaption", caption));
    }

    /// <summary>A figure that scrolls on a narrow screen, where shrinking would make its text unreadable.</summary>
    public static XElement Chart(byte[] png, string caption)
    {
        XElement figure = Figure(png, caption), image = figure.Element("img")!;
        image.ReplaceWith(Tag("div", Class("scroll"), image));
        return figure;
    }

    public static XElement Table(IEnumerable<string> headings, IEnumerable<XElement> rows) => Tag(
        "div",
        Class("scroll"),
        Tag("table", Tag("thead", Tag("tr", headings.Select(text => Tag("th", text)))), Tag("tbody", rows)));

    /// <summary>A table whose first row holds the headings, and whose first column the names.</summary>
    public static XElement TextTable(string[][] rows) =>
        Table(rows[0], rows[1..].Select(row => Tag("tr", Tag("th", row[0]), row[1..].Select(cell => Tag("td", cell)))));

    public static XElement Term(string name, params object?[] value) => Tag("div", Tag("dt", name), Tag("dd", value));

    public static XElement Swatch(LegendEntry entry) =>
        Tag("span", Class("swatch"), Style($"background:#{entry.Color.ToArgb() & 0xFFFFFF:x6}"));
}
