using Hsi.ML.NeuralMaps;
using Hsi.ML.Recipes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Contract;

public sealed class WeightContract
{
    private static readonly Spectra Rows = Overlapping(120, seed: 1);
    private static readonly Spectra Unseen = Overlapping(400, seed: 2);

    private readonly MLContext _ml = new(0);

    public static TheoryData<string> Classifiers => [.. RecipeNames.Classifiers];

    [Theory, MemberData(nameof(Classifiers))]
    public void WeightsMoveTheBorder(string method)
    {
        // The heavy rows of class 0 are those that lie towards class 1, so even the class's mean moves.
        float[] weights = [.. Rows.Rows.Select((row, i) => Rows.Labels[i] == 0 && row[0] > row[1] ? 30f : 1)];
        uint[] plain = Trainer(method, weighted: false).Fit(Rows).Predict(Unseen);
        uint[] weighted = Fitting.Load(Trainer(method).Fit(View(Rows, weights)).Save()).Predict(Unseen);

        Assert.True(weighted.Count(key => key == 1) > plain.Count(key => key == 1));
    }

    [Theory]
    [InlineData("med")]
    [InlineData("sam")]
    [InlineData("clafic", "Dimension=1")]
    [InlineData("alsm", "Dimension=1", "MaximumNumberOfIterations=5")]
    [InlineData("gaussian")]
    public void AWeightOfTwoIsARepeatedRow(string method, params string[] settings)
    {
        settings = [.. settings, "ScoreSharpness=2"];
        float[] weights = [.. Rows.Rows.Select((_, i) => i < 31 ? 2f : 1)];
        Spectra repeated = Rows.Concat(new Spectra(Rows.Rows[..31], Rows.Labels[..31]));

        AssertClose(
            Trainer(method, weighted: false, settings).Fit(repeated),
            Trainer(method, weighted: true, settings).Fit(View(Rows, weights)),
            1e-4);
    }

    [Theory]
    [InlineData(2048)]
    [InlineData(40)]
    public void DoubledWeightsHalveTheKernelsRidge(int centres)
    {
        string size = $"MaximumCenters={centres}";
        AssertClose(
            Trainer("kernel", weighted: false, size, "Regularization=0.5").Fit(Rows),
            Trainer("kernel", weighted: true, size, "Regularization=1").Fit(View(Rows, [.. Rows.Rows.Select(_ => 2f)])),
            1e-3);
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void RowsOfNoWeightAreLeftOut(string method)
    {
        float[] weights = [.. Rows.Rows.Select((_, i) => 1f + i % 3)];
        Spectra more = Rows.Concat(Overlapping(10, seed: 3));

        AssertClose(
            Trainer(method).Fit(View(Rows, weights)),
            Trainer(method).Fit(View(more, [.. weights, .. new float[10]])),
            0);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    public void ABadWeightIsRefusedByName(float bad)
    {
        IDataView data = View(Rows, [.. Rows.Rows.Select((_, i) => i == 6 ? bad : 1)]);
        string message = Assert.Throws<InvalidOperationException>(() => Trainer("med").Fit(data)).Message;

        Assert.Contains("'Weight'", message);
        Assert.Contains("row 7", message);
    }

    [Fact]
    public void AMissingOrUnfitColumnIsRefusedByName()
    {
        IDataView keyed = Rows.Keyed(_ml);
        IDataView whole = _ml.Transforms.CopyColumns("Weight", "Id").Fit(keyed).Transform(keyed);

        Assert.Contains("'Weight'", Assert.ThrowsAny<Exception>(() => Trainer("med").Fit(keyed)).Message);
        Assert.Contains("ConvertType", Assert.ThrowsAny<ArgumentException>(() => Trainer("med").Fit(whole)).Message);
    }

    [Fact]
    public void NeuralMapsRefuseWeights()
    {
        var options = new NeuralGasTrainer.Options { ExampleWeightColumnName = "Weight" };
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => _ml.Clustering.Trainers.NeuralGas(options));
        Assert.Equal("ExampleWeightColumnName", error.ParamName);
    }

    [Theory]
    [InlineData("kernel")]
    [InlineData("gaussian")]
    [InlineData("glvq")]
    [InlineData("som")]
    public void BalanceFavoursTheSmallClass(string method)
    {
        Spectra all = Overlapping(600, seed: 4);
        int[] kept = [.. Enumerable.Range(0, 600).Where(row => all.Labels[row] == 0 || row < 50)];
        var skewed = new Spectra([.. kept.Select(row => all.Rows[row])], [.. kept.Select(row => all.Labels[row])]);
        int SmallClassCount(bool balance) => _ml.MulticlassClassification
            .Recipe(new RecipeOptions { Method = method, Balance = balance, Seed = 1 })
            .Fit(skewed.View(_ml)).Predict(Unseen).Count(key => key == 2);

        Assert.True(SmallClassCount(balance: true) > SmallClassCount(balance: false));
    }

    [Fact]
    public void OnlyNormalisingStagesSaySo()
    {
        bool IsNormalized(IEstimator<ITransformer> stage) =>
            Fitting.Load(stage.Fit(Rows).Save()).Transform(Rows).Schema["Features"].IsNormalized();

        Assert.True(IsNormalized(_ml.Transforms.NormalizeUnitLength("Features")));
        Assert.True(IsNormalized(_ml.Transforms.NormalizeSnv("Features")));
        Assert.False(IsNormalized(_ml.Transforms.ScaleByNoise("Features")));
    }

    private static Spectra Overlapping(int count, int seed)
    {
        var random = new Random(seed);
        return Spectra.Draw(count, 2, label =>
            [5 + label + random.NextNormal(), 5 - label + random.NextNormal(), 5 + random.NextNormal()]);
    }

    private static void AssertClose(ITransformer expected, ITransformer actual, double tolerance)
    {
        float[][] scores = actual.Transform(Unseen).Vectors("Score");
        foreach ((int row, float[] wanted) in expected.Transform(Unseen).Vectors("Score").Index())
            Assert.Equal(wanted[0], scores[row][0], tolerance);
    }

    // The method's trainer alone, made by its catalog method.
    private IEstimator<ITransformer> Trainer(string method, bool weighted = true, params string[] settings)
    {
        var context = new StageContext(_ml.MulticlassClassification, new RecipeOptions(), null);
        Type trainer = Methods.Classifiers.Single(known => known.Name == method).Trainer(context).GetType();
        var options = (TrainerOptions)Activator.CreateInstance(trainer.GetNestedType("Options"));
        options.Seed = 1;
        options.ExampleWeightColumnName = weighted ? "Weight" : null;
        TrainerSettings.Apply(settings.Select(text => text.Split('=')).ToDictionary(p => p[0], p => p[1]), options);
        return (IEstimator<ITransformer>)trainer.Assembly.GetExportedTypes().SelectMany(type => type.GetMethods())
            .Single(create => create.ReturnType == trainer
                && create.GetParameters()[^1].ParameterType == options.GetType())
            .Invoke(null, [_ml.MulticlassClassification.Trainers, options]);
    }

    private IDataView View(Spectra rows, float[] weights)
    {
        IDataView keyed = rows.Keyed(_ml);
        return _ml.Transforms.CustomMapping<Numbered, Weighted>((row, added) => added.Weight = weights[row.Id], null)
            .Fit(keyed).Transform(keyed);
    }

    private sealed class Numbered
    {
        public int Id { get; set; }
    }

    private sealed class Weighted
    {
        public float Weight { get; set; }
    }
}
