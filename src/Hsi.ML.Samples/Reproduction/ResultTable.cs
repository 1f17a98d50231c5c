using System.Text.Json.Nodes;
using Hsi.ML.Samples.Reporting;
using Spectre.Console;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>A study's table, pooled over its runs. Rows and columns are in the order of their first use.</summary>
internal sealed class ResultTable(string title, string rowHeading, IReadOnlyList<string> caption)
{
    private readonly List<string> _rows = [];
    private readonly List<string> _columns = [];
    private readonly Dictionary<(string Row, string Column), Measurement> _measurements = [];
    private readonly Dictionary<(string Row, string Column), List<string>> _texts = [];

    /// <summary>Adds this run's value of a cell.</summary>
    public void Add(string row, string column, double value, ValueKind kind)
    {
        Place(row, column);
        _measurements.TryAdd((row, column), new Measurement(kind));
        _measurements[(row, column)].Add(value);
    }

    /// <summary>Adds text, such as a published figure. If the runs give different texts, each is shown.</summary>
    public void AddText(string row, string column, string text)
    {
        Place(row, column);
        _texts.TryAdd((row, column), []);
        _texts[(row, column)].Add(text);
    }

    public void WriteText(Terminal terminal, int runs)
    {
        Table table = Tables.Create(Markup.Escape(rowHeading), [.. _columns.Select(Markup.Escape)]);
        foreach (string row in _rows)
        {
            IEnumerable<string> cells = _columns.Select(column =>
                _measurements.GetValueOrDefault((row, column))?.Describe(runs) ?? FindText(row, column) ?? "-");
            table.AddTexts([row, .. cells]);
        }

        terminal.WriteLine(title);
        foreach (string line in caption)
            terminal.WriteLine(line);
        terminal.Write(table);
    }

    public JsonObject ToJson() => new()
    {
        ["title"] = title,
        ["caption"] = string.Join(" ", caption),
        ["rowHeading"] = rowHeading,
        ["rows"] = new JsonArray([.. _rows.Select(row => new JsonObject { ["name"] = row, ["cells"] = CellsOf(row) })]),
    };

    private JsonObject CellsOf(string row)
    {
        var cells = new JsonObject();
        foreach (string column in _columns)
        {
            if (_measurements.TryGetValue((row, column), out Measurement? measurement))
                cells[column] = measurement.ToJson();
            else if (FindText(row, column) is { } text)
                cells[column] = new JsonObject { ["kind"] = "text", ["text"] = text };
        }

        return cells;
    }

    private string? FindText(string row, string column) =>
        _texts.TryGetValue((row, column), out List<string>? texts) ? string.Join(" / ", texts.Distinct()) : null;

    private void Place(string row, string column)
    {
        if (!_rows.Contains(row))
            _rows.Add(row);
        if (!_columns.Contains(column))
            _columns.Add(column);
    }
}
