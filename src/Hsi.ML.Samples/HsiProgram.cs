using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using System.Text.RegularExpressions;
using Hsi.ML.Samples.Commands;
using Hsi.ML.Samples.Reporting;

namespace Hsi.ML.Samples;

/// <summary>The <c>hsi</c> program, callable in-process.</summary>
internal static partial class HsiProgram
{
    public const int Failed = 1;
    public const int WrongUsage = 2;
    public const int Interrupted = 130;

    /// <summary>Runs one command and returns its exit code.</summary>
    public static int Run(string[] args, TextWriter output, TextWriter error, CancellationToken token = default)
    {
        CultureInfo callersCulture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            ParseResult parsed = CreateRoot(new Terminal(output, error, token)).Parse(args is [] ? ["demo"] : args);
            if (parsed.Errors.Count == 0)
                return parsed.Invoke(new() { Output = output, Error = error, EnableDefaultExceptionHandler = false });

            // A misspelt word is the cause of whatever else the parser then misses.
            string problem = parsed.UnmatchedTokens is [string word, ..]
                ? $"'{word}' is not a known command or option."
                : parsed.Errors[0].Message;
            string command = parsed.CommandResult.Parent is null ? "hsi" : $"hsi {parsed.CommandResult.Command.Name}";
            error.WriteLine($"Error: {problem} See '{command} --help'.");
            return WrongUsage;
        }
        catch (Exception exception) when (exception.GetBaseException() is OperationCanceledException)
        {
            error.WriteLine("Cancelled.");
            return Interrupted;
        }
        catch (Exception exception) when (FindMistake(exception) is { } mistake)
        {
            error.WriteLine($"Error: {ParameterDetails().Replace(mistake.Message, "")}");
            return Failed;
        }
        finally
        {
            CultureInfo.CurrentCulture = callersCulture;
        }
    }

    private static Command CreateRoot(Terminal terminal) =>
        new("hsi", "Train, evaluate and apply hyperspectral classifiers. With no arguments, run the demo.")
        {
            DemoCommand.Create(terminal),
            InfoCommand.Create(terminal),
            EvaluateCommand.Create(terminal),
            TrainCommand.Create(terminal),
            ClassifyCommand.Create(terminal),
            ClusterCommand.Create(terminal),
            RelevanceCommand.Create(terminal),
            ReproduceCommand.Create(terminal),
            new HelpOption(),
            new VersionOption(),
        };

    /// <summary>Finds the error that bad input caused. Any other is a bug, and keeps its stack trace.</summary>
    private static Exception? FindMistake(Exception? exception) => exception switch
    {
        // ML.NET's worker threads wrap what they catch.
        AggregateException or InvalidOperationException { InnerException: not null } =>
            FindMistake(exception.InnerException),
        ArgumentException or InvalidOperationException or InvalidDataException or FormatException => exception,
        IOException or UnauthorizedAccessException => exception,
        _ => null,
    };

    [GeneratedRegex(@" \(Parameter '[^']*'\)|\r?\nActual value was .*")]
    private static partial Regex ParameterDetails();
}
