using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;

namespace Hsi.ML.Samples.Training;

/// <summary>A finished evaluation: what was asked, and what came of it.</summary>
internal sealed record Experiment(
    string Method,
    FitSettings Fit,
    LabeledData Data,
    SplitPlan Plan,
    EvaluationResult Result,
    ModelFacts Facts,
    Comparison? Comparison)
{
    public static Experiment Run(
        Terminal terminal, string method, string? rival, FitSettings fit, LabeledData data, SplitPlan plan)
    {
        EvaluationResult Measure(string name, FitSettings settings) => terminal.Track(
            $"Evaluating {name}", progress => EvaluationResult.Measure(name, plan, settings, progress, data.Image));

        if (data.Image?.Filter is not null && !plan.IsSpatial)
        {
            terminal.Warn(
                "This figure is flattered: --smooth mixes test pixels with the training pixels beside them. "
                + "Use --blocks for the accuracy to expect on new ground.");
        }

        EvaluationResult result = Measure(method, fit);
        if (result.UnknownLabelCount > 0)
            terminal.Warn($"{result.UnknownLabelCount} test rows count as errors: their class has no training rows.");
        int missed = result.Summary.Runs.Max(run => run.Classes.Count(c => c.Count == 0));
        if (plan.IsSpatial && missed > 0)
            terminal.Warn($"The test blocks miss up to {missed} of the classes. Smaller blocks would reach more.");

        var facts = new ModelFacts(fit.ML, result.FirstModel, plan.Runs[0].Split.TrainSet);
        string first = fit.Settings is null ? method : $"{method} with --set";
        Comparison? comparison = rival is null
            ? null
            : Comparison.Of(fit.ML, first, result, rival, Measure(rival, fit with { Settings = null }));
        return new Experiment(method, fit, data, plan, result, facts, comparison);
    }

    public string NameOf(string label) => Tables.ClassName(label, Data.Legend);
}
