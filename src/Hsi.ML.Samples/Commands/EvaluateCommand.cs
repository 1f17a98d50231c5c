using System.CommandLine;
using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;

namespace Hsi.ML.Samples.Commands;

/// <summary><c>hsi evaluate</c>: measures a method on labelled pixels that it was not trained on.</summary>
internal static class EvaluateCommand
{
    private const int DefaultFolds = 3;

    public static Command Create(Terminal terminal)
    {
        var flags = new Flags();
        Option<string> train = Flags.Path("--train", "Train on this class image, and test on the other labels.");
        Option<double?> fraction = Flags.Number<double>(
            "--train-fraction", "Train on this share of each class.", "between 0 and 1", x => x is > 0 and < 1);
        Option<int?> folds = Flags.Number<int>(
            "--folds", $"Cross-validate in stratified folds. [default: {DefaultFolds}]", "at least 2", n => n >= 2);
        Option[] splits = [train, fraction, folds];

        Command command = flags.CreateFittingCommand(
            "evaluate", "Measure a method's accuracy on held-out pixels.", [.. splits, flags.Json]);
        command.Validators.Add(result =>
        {
            if (splits.Count(option => result.GetResult(option) is not null) > 1)
                result.AddError($"Give only one of {string.Join(", ", splits.Select(option => option.Name))}.");
        });
        command.SetAction(args =>
        {
            FitSettings fit = flags.ReadSettings(args, terminal);
            var data = LabeledData.Open(fit.ML, args.GetRequiredValue(flags.Data), args.GetValue(flags.Labels));
            SplitPlan plan = (args.GetValue(train), args.GetValue(fraction)) switch
            {
                (string path, _) => SplitPlan.Given(fit, data, path),
                (_, double share) => SplitPlan.Fraction(fit, data.Rows, share),
                _ => SplitPlan.Folds(fit, data.Rows, args.GetValue(folds) ?? DefaultFolds),
            };

            EvaluationReport report = Evaluate(terminal, flags.ReadMethod(args), fit, data, plan);
            if (args.GetValue(flags.Json))
                terminal.Write(report.ToJson());
            else
                report.WriteText(terminal);
        });
        return command;
    }

    private static EvaluationReport Evaluate(
        Terminal terminal, Method method, FitSettings fit, LabeledData data, SplitPlan plan)
    {
        EvaluationResult result =
            terminal.Track($"Evaluating {method}", progress => EvaluationResult.Measure(method, plan, fit, progress));
        if (result.UnknownLabelCount > 0)
            terminal.Warn($"{result.UnknownLabelCount} test rows count as errors: their class has no training rows.");

        var facts = new ModelFacts(fit.ML, result.FirstModel, plan.Splits[0].TrainSet);
        return new EvaluationReport(method, plan, result, facts, data.Truth.Legend);
    }
}
