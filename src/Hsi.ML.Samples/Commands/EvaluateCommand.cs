using System.CommandLine;
using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;

namespace Hsi.ML.Samples.Commands;

/// <summary><c>hsi evaluate</c>: measures a method on labelled pixels that it was not trained on.</summary>
internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        var flags = new Flags();
        var splits = new SplitFlags();
        Command command = flags.CreateFittingCommand("evaluate", "Measure a method's accuracy on held-out pixels.", flags.Json);
        splits.AddTo(command);
        command.SetAction(args =>
        {
            FitSettings fit = flags.ReadSettings(args, terminal);
            var data = LabeledData.Open(fit.ML, args.GetRequiredValue(flags.Data), args.GetValue(flags.Labels));
            SplitPlan plan = splits.Read(args, fit, data);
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
