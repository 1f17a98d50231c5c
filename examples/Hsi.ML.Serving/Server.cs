using Microsoft.Extensions.ML;
using Microsoft.ML;

namespace Hsi.ML.Serving;

/// <summary>Answers <c>POST /classify</c> with the model that <c>--model</c> names.</summary>
public static class Server
{
    public static WebApplication Create(string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

        string path = builder.Configuration["model"] ?? throw new ArgumentException("Give --model model.zip.");
        SpectrumPredictor predictor = new MLContext().Model.CreatePredictor(path);
        builder.Services.AddPredictionEnginePool<Question, Answer>();
        builder.Services.Configure<PredictionEnginePoolOptions<Question, Answer>>(
            options => options.ModelLoader = new PredictorLoader(predictor));

        WebApplication app = builder.Build();
        app.MapGet("/classes", () => predictor.ClassNames);
        app.MapPost("/classify", Classify);
        return app;
    }

    private static IResult Classify(Request request, PredictionEnginePool<Question, Answer> pool)
    {
        // JSON has no NaN, so a missing value arrives as null.
        float[] spectrum = Array.ConvertAll(request.Spectrum ?? [], value => value ?? float.NaN);
        try
        {
            Answer answer = pool.Predict(new Question { Spectrum = spectrum });
            return answer.Reason == "" ? Results.Ok(answer) : Results.Ok(new { answer.ClassName, answer.Reason });
        }
        catch (ArgumentException error)
        {
            return Results.Problem(error.Message, statusCode: StatusCodes.Status400BadRequest);
        }
    }

    private sealed record Request(float?[]? Spectrum);
}
