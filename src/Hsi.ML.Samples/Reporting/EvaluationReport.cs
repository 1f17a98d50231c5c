using System.Text.Json.Nodes;
using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Training;
using Hsi.ML.Scenes;
using Spectre.Console;

namespace Hsi.ML.Samples.Reporting;

/// <summary>Presents an evaluation to a reader or to a program.</summary>
internal sealed class EvaluationReport(
    Method method, SplitPlan plan, EvaluationResult result, ModelFacts model, ClassLegend? legend)
{
    public void WriteText(Terminal terminal)
    {
        terminal.WriteLine($"{method.Name}, {plan.Description}");
        Table classes = Tables.Create("Class", "Label", "Tested", "Producer's", "User's");
        foreach (ClassAccuracy c in result.Classes)
        {
            classes.AddTexts(
                NameOf(c), c.Label, $"{c.Count}", Tables.Percent(c.ProducersAccuracy), Tables.Percent(c.UsersAccuracy));
        }

        terminal.Write(classes);
        terminal.WriteLine($"Overall accuracy  {Tables.Percent(result.OverallAccuracy)}");
        terminal.WriteLine($"Average accuracy  {Tables.Percent(result.AverageAccuracy)}");
        terminal.WriteLine($"Kappa             {result.Kappa:F4}");
        terminal.WriteLine($"Log-loss          {result.LogLoss:F4}");
        terminal.WriteLine($"Unclassified      {result.UnclassifiedCount} of {result.TestCount}");
        terminal.WriteLine($"Time              {result.TrainSeconds:F2} s to fit, {result.ScoreSeconds:F2} s to score");
        terminal.WriteLine($"{(plan.Splits.Count > 1 ? "First model" : "Model"),-18}{model.Description}");
        if (model.Subclasses.Count > 0)
            terminal.Write(Tables.Subclasses(model.Subclasses, legend));
    }

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["method"] = method.Name,
            ["splits"] = plan.Splits.Count,
            ["overallAccuracy"] = Json.Number(result.OverallAccuracy),
            ["averageAccuracy"] = Json.Number(result.AverageAccuracy),
            ["kappa"] = Json.Number(result.Kappa),
            ["logLoss"] = Json.Number(result.LogLoss),
            ["trainSeconds"] = result.TrainSeconds,
            ["scoreSeconds"] = result.ScoreSeconds,
            ["testCount"] = result.TestCount,
            ["unclassifiedCount"] = result.UnclassifiedCount,
            ["unknownLabelCount"] = result.UnknownLabelCount,
        };
        foreach ((string key, JsonNode? value) in model.Values)
            json[key] = value?.DeepClone();
        json["classes"] = new JsonArray([.. result.Classes.Select(ToJson)]);
        return json;
    }

    private JsonObject ToJson(ClassAccuracy accuracy) => new()
    {
        ["label"] = accuracy.Label,
        ["name"] = NameOf(accuracy),
        ["count"] = accuracy.Count,
        ["producersAccuracy"] = Json.Number(accuracy.ProducersAccuracy),
        ["usersAccuracy"] = Json.Number(accuracy.UsersAccuracy),
    };

    private string NameOf(ClassAccuracy accuracy) => Tables.ClassName(accuracy.Label, legend);
}
