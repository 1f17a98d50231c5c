using System.CommandLine;
using System.CommandLine.Parsing;

namespace Hsi.ML.Samples.Commands;

/// <summary>The options that say which rows belong together: a scene's fields, or a column of a table.</summary>
internal sealed class GroupFlags(TableFlags table, string description)
{
    public Option<bool> ByField { get; } = new("--by-field") { Description = description };

    /// <summary>The option that asks for groups, or null if none does.</summary>
    public Option? FindGiven(CommandResult result)
    {
        if (result.GetResult(table.GroupColumn) is not null)
            return table.GroupColumn;
        return result.GetResult(ByField)?.GetValueOrDefault<bool>() == true ? ByField : null;
    }

    public bool AreGiven(ParseResult args) => FindGiven(args.CommandResult) is not null;
}
