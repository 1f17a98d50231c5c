using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Microsoft.ML;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>A fitted model, and its accuracy on the test pixels as text for a table.</summary>
internal sealed record Trial<TModel>(TModel Model, AccuracyAssessment Accuracy, ITransformer Transformer)
{
    public string Overall => Tables.Percent(Accuracy.OverallAccuracy);

    public string Average => Tables.Percent(Accuracy.AverageAccuracy);
}
