using Microsoft.Extensions.ML;
using Microsoft.Extensions.Primitives;
using Microsoft.ML;

namespace Hsi.ML.Serving;

/// <summary>Gives the pool a predictor as its model, so that the rows need no fixed size and no label.</summary>
internal sealed class PredictorLoader(SpectrumPredictor predictor) : ModelLoader
{
    public override IChangeToken GetReloadToken() => new CancellationChangeToken(CancellationToken.None);

    public override ITransformer GetModel()
    {
        var ml = new MLContext();
        return ml.Transforms.CustomMapping<Question, Answer>(Predict, contractName: null)
            .Fit(ml.Data.LoadFromEnumerable<Question>([]));
    }

    private void Predict(Question question, Answer answer)
    {
        SpectrumPrediction prediction = predictor.Predict(question.Spectrum);
        answer.ClassName = prediction.ClassName;
        answer.Label = prediction.Label ?? "";
        answer.Confidence = prediction.Confidence ?? 0;
        answer.Scores = [.. prediction.Scores];
        answer.Reason = prediction.Reason?.ToString() ?? "";
        answer.IsFarFromTraining = prediction.IsFarFromTraining;
    }
}

internal sealed class Question
{
    public float[] Spectrum { get; set; } = [];
}

/// <summary>A <see cref="SpectrumPrediction"/> as ML.NET columns, which cannot be null.</summary>
internal sealed class Answer
{
    public string ClassName { get; set; } = "";

    public string Label { get; set; } = "";

    public float Confidence { get; set; }

    public float[] Scores { get; set; } = [];

    public string Reason { get; set; } = "";

    public bool IsFarFromTraining { get; set; }
}
