using System.CommandLine;
using System.Globalization;
using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;
using Hsi.ML.Scenes;

namespace Hsi.ML.Samples.Commands;

/// <summary>The options that several commands take. Each command makes its own set, and adds those it needs.</summary>
internal sealed class Flags
{
    public Option<string> Data { get; } =
        Path("--data", "A scene, or a table or library of spectra. FILE.mat#name picks a variable.", required: true);

    public Option<string> Labels { get; } = Path("--labels", "An image of class ids, with 0 for unlabelled.");

    public Option<string> LabelColumn { get; } =
        new("--label-column") { Description = "The column of a table that holds the classes.", HelpName = "name" };

    public Option<string> ExcludeBands { get; } =
        new("--exclude-bands") { Description = "Bands to leave out, from 1, as in 104-108,220.", HelpName = "list" };

    public Option<bool> Smooth { get; } =
        new("--smooth") { Description = "Use each pixel's neighbours, through an edge-preserving filter." };

    public Option<bool> Json { get; } = new("--json") { Description = "Print the result as JSON." };

    public Option<int?> Seed { get; } =
        Number<int>("--seed", "Fixes every random choice. [default: 0]", "a whole number", _ => true);

    public Option<int?> Threads { get; } = Count("--threads", "The most threads to use. [default: all cores]");

    public Option<Featurizer> Features { get; } =
        Choice("--features", "Features to compute from the spectra.", Featurizer.All);

    public Option<bool> Paper { get; } = new("--paper") { Description = "Use the method's published settings." };

    private Option<bool> Select { get; } =
        new("--select") { Description = "Keep only the features that GRLVQI finds relevant." };

    private Option<double?> Reject { get; } = Number<double>(
        "--reject",
        "Leave pixels unlike every class unclassified, at the cost of about this share of the others.",
        "at least 0 and below 1",
        share => share is >= 0 and < 1);

    private Option<Method> Method { get; } = Choice(
        "--method", $"The classifier, with its recommended preprocessing. [default: {Methods.All[0]}]", Methods.All);

    public static Option<T> Choice<T>(string name, string description, IReadOnlyList<T> choices)
        where T : class => new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices),
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                T? choice = choices.FirstOrDefault(c => text.Equals(c.ToString(), StringComparison.OrdinalIgnoreCase));
                if (choice is null)
                    result.AddError($"{name} must be one of {string.Join(", ", choices)}, but got '{text}'.");
                return choice;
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

    public static Option<int?> Count(string name, string description, int least = 1) =>
        Number<int>(name, description, $"a whole number, at least {least}", count => count >= least);

    /// <summary>Creates a command that fits one method to labelled data.</summary>
    public Command CreateFittingCommand(string name, string description, params Option[] ownOptions)
    {
        var command = new Command(name, description)
        {
            Data, Labels, LabelColumn, ExcludeBands, Method, Features, Select, Smooth, Reject, Paper,
        };
        foreach (Option option in ownOptions.Concat([Seed, Threads]))
            command.Add(option);
        return command;
    }

    public Method ReadMethod(ParseResult args) => args.GetValue(Method) ?? Methods.All[0];

    public DataSource ReadSource(ParseResult args, Argument<string>? file = null) => new(
        file is null ? args.GetRequiredValue(Data) : args.GetRequiredValue(file),
        args.GetValue(ExcludeBands) is { } bands ? [.. SceneOptions.ParseBands(bands)] : [],
        args.GetValue(LabelColumn));

    public LabeledData ReadData(ParseResult args, FitSettings fit) => LabeledData.Open(
        fit.ML, ReadSource(args), args.GetValue(Labels), args.GetValue(Smooth) ? new GuidedFilter() : null);

    public FitSettings ReadSettings(ParseResult args, Terminal terminal)
    {
        int seed = args.GetValue(Seed) ?? 0;
        return new(terminal.CreateContext(seed), seed, args.GetValue(Threads), terminal.CancellationToken)
        {
            AsInPaper = args.GetValue(Paper),
            Features = args.GetValue(Features),
            RejectionThreshold = args.GetValue(Reject),
            SelectsFeatures = args.GetValue(Select),
        };
    }
}
