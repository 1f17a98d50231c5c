using System.CommandLine;
using System.Text;
using Hsi.ML.Samples.Files;

namespace Hsi.ML.Samples.Commands;

/// <summary>The options that settle what cannot be guessed about a table of spectra.</summary>
internal sealed class TableFlags
{
    private readonly Option<string> _labelColumn = new("--label-column")
    {
        Description = "The column of classes in --labels or a table. A table's may be a number, or \"\" for none.",
        HelpName = "name",
    };

    private readonly Option<string> _bandColumns = Flags.Parsed(
        "--band-columns", "list", "A table's columns of bands, by name or number: red,nir or 3-10.",
        "names, numbers or ranges, with commas between them", text => SplitList(text).Length > 0 ? text : null);

    private readonly Option<string> _transposed = Flags.Parsed(
        "--transposed", "yes|no", "Whether a table has a spectrum in each column.", "yes or no",
        text => text is "yes" or "no" ? text : null);

    private readonly Option<char?> _separator = Flags.Parsed<char?>(
        "--separator", "char", "A table's field separator, or 'tab' or 'space'.", "one character, tab or space",
        text => text switch { "tab" or @"\t" => '\t', "space" => ' ', [char only] => only, _ => null });

    private readonly Option<char?> _decimal = Flags.Parsed<char?>(
        "--decimal", "point|comma", "A table's decimal mark.", "point or comma",
        text => text switch { "point" or "." => '.', "comma" or "," => ',', _ => null });

    // The parser gives a boolean option no value but true or false, so this one is text.
    private readonly Option<string> _header = Flags.Parsed(
        "--header", "yes|no", "Whether a table starts with column names.", "yes or no",
        text => text is "yes" or "no" ? text : null);

    private readonly Option<Encoding> _encoding = Flags.Parsed(
        "--encoding", "name", "A table's text encoding.", "a name such as utf-8 or windows-1251", FindEncoding);

    /// <summary>With --labels, it names a column of that file.</summary>
    public Option<string> LabelColumn => _labelColumn;

    public Option<string> GroupColumn { get; } = Flags.Parsed(
        "--group-column",
        "name",
        "A table's column that ties the scans of one sample together, by name or number.",
        "a name or a number",
        text => string.IsNullOrWhiteSpace(text) ? null : text);

    public Option[] All =>
        [_labelColumn, GroupColumn, _bandColumns, _transposed, _separator, _decimal, _header, _encoding];

    /// <summary>Returns null if none of these options was given.</summary>
    public TableLayout? Read(ParseResult args) => All.Any(option => args.GetResult(option) is not null)
        ? new(
            args.GetValue(_labelColumn),
            args.GetValue(GroupColumn),
            args.GetValue(_bandColumns) is { } list ? SplitList(list) : null,
            args.GetValue(_transposed) is { } turned ? turned == "yes" : null,
            args.GetValue(_separator),
            args.GetValue(_decimal),
            args.GetValue(_header) is { } answer ? answer == "yes" : null,
            args.GetValue(_encoding))
        : null;

    private static string[] SplitList(string text) =>
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static Encoding? FindEncoding(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
