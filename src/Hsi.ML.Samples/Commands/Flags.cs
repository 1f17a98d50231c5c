using System.CommandLine;
using System.Globalization;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;

namespace Hsi.ML.Samples.Commands;

/// <summary>The options that several commands take. Each command makes its own set, and adds those it needs.</summary>
internal sealed class Flags
{
    public Option<string> Data { get; } = Path("--data", "The scene.", required: true);

    public Option<string> Labels { get; } = Path("--labels", "An image of class ids, with 0 for unlabelled.");

    public Option<bool> Json { get; } = new("--json") { Description = "Print the result as JSON." };

    public Option<int?> Seed { get; } =
        Number<int>("--seed", "Fixes every random choice. [default: 0]", "a whole number", _ => true);

    public Option<int?> Threads { get; } =
        Number<int>("--threads", "The most threads to use. [default: all cores]", "at least 1", count => count >= 1);

    private Option<bool> Paper { get; } = new("--paper") { Description = "Use the method's published settings." };

    private Option<Method> Method { get; } = new("--method")
    {
        Description = "The classifier, with its recommended preprocessing.",
        HelpName = string.Join('|', Methods.All.Select(method => method.Name)),
        Arity = ArgumentArity.ExactlyOne,
        DefaultValueFactory = _ => Methods.All[0],
        CustomParser = result =>
        {
            string name = result.Tokens[0].Value;
            Method? method = Methods.All.FirstOrDefault(m => m.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (method is null)
                result.AddError($"--method must be one of {string.Join(", ", Methods.All)}, but got '{name}'.");
            return method;
        },
    };

    public static Option<string> Path(string name, string description, bool required = false) => new(name)
    {
        Description = description,
        HelpName = "path",
        Required = required,
    };

    public static Option<T?> Number<T>(string name, string description, string rule, Func<T, bool> isValid)
        where T : struct, IParsable<T> => new(name)
        {
            Description = description,
            HelpName = "number",
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (T.TryParse(text, CultureInfo.InvariantCulture, out T value) && isValid(value))
                    return value;

                result.AddError($"{name} must be {rule}, but got '{text}'.");
                return null;
            },
        };

    /// <summary>Creates a command that fits one method to labelled data.</summary>
    public Command CreateFittingCommand(string name, string description, params Option[] ownOptions)
    {
        var command = new Command(name, description) { Data, Labels, Method, Paper };
        foreach (Option option in ownOptions.Concat([Seed, Threads]))
            command.Add(option);
        return command;
    }

    public Method ReadMethod(ParseResult args) => args.GetRequiredValue(Method);

    public FitSettings ReadSettings(ParseResult args, Terminal terminal)
    {
        int seed = args.GetValue(Seed) ?? 0;
        return new(terminal.CreateContext(seed), seed, args.GetValue(Threads), terminal.CancellationToken)
        {
            AsInPaper = args.GetValue(Paper),
        };
    }
}
