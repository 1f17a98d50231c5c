using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Hsi.ML.Serving;
using Hsi.ML.Tests.Commands;
using Microsoft.ML;
using static Hsi.ML.Tests.Serving.SpectrumPredictorTests;

namespace Hsi.ML.Tests.Serving;

public class ServerTests
{
    [Fact]
    public async Task TheExampleServesAModelThatTheProgramSaved()
    {
        using var hsi = new Workspace();
        hsi.Succeed($"train {Workspace.Inputs} --method med --model ./m.zip");
        SpectrumPredictor predictor = new MLContext().Model.CreatePredictor(hsi["m.zip"]);
        await using var app = Server.Create(["--model", hsi["m.zip"], "--urls", "http://127.0.0.1:0"]);
        await app.StartAsync();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.BaseAddress = new Uri(app.Urls.Single());

        async Task<JsonNode> Post(object spectrum, HttpStatusCode status = HttpStatusCode.OK)
        {
            using HttpResponseMessage response = await client.PostAsJsonAsync("/classify", new { spectrum });
            Assert.Equal(status, response.StatusCode);
            return JsonNode.Parse(await response.Content.ReadAsStringAsync());
        }

        JsonNode tooShort = await Post(new float[3], HttpStatusCode.BadRequest);
        Assert.Contains("takes 16 bands, but the spectrum has 3", (string)tooShort["detail"]);
        Assert.Contains("has 0", (string)(await Post(null, HttpStatusCode.BadRequest))["detail"]);

        float?[] holed = [null, .. Spectrum(hsi.Scene, 0, 0).Skip(1)];
        Assert.Equal("""{"className":"Unclassified","reason":"MissingValue"}""", (await Post(holed)).ToJsonString());
        Assert.Equal(predictor.ClassNames, await client.GetFromJsonAsync<string[]>("/classes"));

        await Task.WhenAll(Enumerable.Range(0, 64).Select(async i =>
        {
            float[] spectrum = Spectrum(hsi.Scene, i % Workspace.Height, i % Workspace.Width);
            SpectrumPrediction expected = predictor.Predict(spectrum);
            JsonNode answer = await Post(spectrum);
            Assert.Equal(expected.ClassName, (string)answer["className"]);
            Assert.Equal(expected.Label, (string)answer["label"]);
            Assert.Equal(expected.Confidence, (float)answer["confidence"]);
            Assert.Equal(expected.Scores, answer["scores"].AsArray().Select(score => (float)score));
        }));
        await app.StopAsync();
    }
}
