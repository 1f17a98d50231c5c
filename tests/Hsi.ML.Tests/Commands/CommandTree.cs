using System.CommandLine;
using Hsi.ML.Samples;
using Hsi.ML.Samples.Reporting;

namespace Hsi.ML.Tests.Commands;

/// <summary>The program's commands and flags, to inspect without running them.</summary>
internal static class CommandTree
{
    public static Command Root { get; } =
        HsiProgram.CreateRoot(new Terminal(TextWriter.Null, TextWriter.Null, default));

    public static Command[] Visible { get; } = [.. Root.Subcommands.Where(command => !command.Hidden)];

    public static Command Find(string name) => Visible.Single(command => command.Name == name);
}
