using Hsi.ML.Scenes;
using Hsi.ML.Tests.Contract;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests;

/// <summary>Whatever happens to the spectra around a model is either exported or refused.</summary>
public sealed class OnnxInputTests
{
    private static readonly Spectra Rows = EstimatorCase.Unseen;

    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AReorderingOfTheBandsIsExported(bool matchFirst)
    {
        ITransformer model = Train(ToScene(Rows.Rows, band => 400 + 10 * band));
        float[][] reversed = [.. Rows.Rows.Select(row => Enumerable.Reverse(row).Append(7f).ToArray())];
        IDataView data = Load(ToScene(reversed, band => 550 - 10 * band));
        if (matchFirst)
            data = _ml.Data.MatchBands(data, new TrainedModel(model));

        Assert.Equal(Rows.Keys, OnnxRun.Column<uint>(OnnxRun.Export(model, data), reversed, "PredictedLabel"));
    }

    [Fact]
    public void AConversionOfUnitsIsExported()
    {
        using var folder = new TempFolder();
        Scene Store(string name, float[][] rows, int gain, int offset)
        {
            string ForEachBand(int value) => "{" + string.Join(", ", Enumerable.Repeat(value, Rows.Bands)) + "}";
            byte[] bytes = [.. rows.SelectMany(row => row).SelectMany(BitConverter.GetBytes)];
            File.WriteAllBytes(folder[name + ".img"], bytes);
            File.WriteAllText(folder[name + ".hdr"], $"""
                ENVI
                samples = {rows.Length}
                lines = 1
                bands = {Rows.Bands}
                data type = 4
                interleave = bip
                byte order = 0
                data gain values = {ForEachBand(gain)}
                data offset values = {ForEachBand(offset)}
                """);
            return Scene.Open(folder[name + ".hdr"]);
        }

        ITransformer model = Train(Store("training", Rows.Rows, gain: 2, offset: 0));
        float[][] stored = Rows.Map((row, band) => (2 * row[band] - 5000) / 40).Rows;
        IDataView data = Load(Store("other", stored, gain: 40, offset: 5000));

        OnnxRun.AssertAgrees(model, data, stored);
        Assert.Equal(Rows.Keys, OnnxRun.Column<uint>(OnnxRun.Export(model, data), stored, "PredictedLabel"));
    }

    [Fact]
    public void ResamplingIsExported()
    {
        ITransformer model = Train(ToScene(Rows.Rows, band => 400 + 10 * band));
        float[][] finer =
            [.. Rows.Rows.Select(row => row.SelectMany(value => Enumerable.Repeat(value, 3)).ToArray())];
        IDataView data = _ml.Data.MatchBands(
            Load(ToScene(finer, band => 395 + 3.4 * band)), new TrainedModel(model), resample: true);

        OnnxRun.AssertAgrees(model, data, finer, "Features");
    }

    [Fact]
    public void AModelOfFilteredSpectraIsRefused()
    {
        Scene filtered = new GuidedFilter().Apply(ToScene(Rows.Rows, band => 400 + 10 * band));

        AssertRefused(Train(filtered), Load(filtered), "spatial filter");
    }

    [Fact]
    public void SmoothedScoresAreRefused()
    {
        Scene scene = ToScene(Rows.Rows, band => 400 + 10 * band);
        ITransformer model = Train(scene);
        IDataView smoothed = _ml.MulticlassClassification.SmoothScores(
            model, scene, model.Transform(Load(scene)), new GuidedFilter());

        AssertRefused(_ml.Transforms.CopyColumns("Copy", "Score").Fit(smoothed), smoothed, "SmoothScores");
    }

    [Fact]
    public void AnEarlierStageThatMLNetWouldSkipIsRefused()
    {
        ITransformer model = _ml.Transforms.CopyColumns("Last", "Id")
            .Append(_ml.Transforms.NormalizeBinning("Features"))
            .Append(_ml.MulticlassClassification.Trainers.MinimumDistance()).Fit(Rows);

        AssertRefused(model, Rows.View(_ml), "'Features'");
    }

    private static void AssertRefused(ITransformer model, IDataView data, string words) =>
        Assert.Contains(words, Assert.Throws<NotSupportedException>(() => OnnxRun.Export(model, data)).Message);

    private static Scene ToScene(float[][] rows, Func<int, double> wavelength) => Scene.FromPixels(
        [.. rows.SelectMany(row => row)], 1, rows.Length, rows[0].Length,
        [.. Enumerable.Range(0, rows[0].Length).Select(wavelength)]);

    private IDataView Load(Scene scene) => _ml.Data.LoadLabeledPixels(
        scene, new ClassMap([.. Rows.Labels.Select(label => label + 1)], 1, Rows.Rows.Length));

    private ITransformer Train(Scene scene) => _ml.Transforms.Conversion.MapValueToKey("Label")
        .Append(_ml.MulticlassClassification.Trainers.MinimumDistance()).Fit(Load(scene));
}
