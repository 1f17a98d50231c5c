using Hsi.ML.Recipes;
using Hsi.ML.Tests.Commands;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Recipes;

public sealed class RecipeTests
{
    private readonly MLContext _ml = new(0);
    private readonly Spectra _spectra = Spectra.Separable([20, 20, 20]);

    [Fact]
    public void OneLineGivesTheModelOfTheProgram()
    {
        using var hsi = new Workspace();
        hsi.Succeed($"train {Workspace.Inputs} --method alsm --seed 3 --model ./m.zip");
        IDataView rows = _ml.Data.LoadLabeledPixels(hsi["scene.hdr"], hsi["truth.hdr"]);

        ITransformer model = _ml.MulticlassClassification.Recipe(new RecipeOptions { Seed = 3 }).Fit(rows);

        Assert.Equal(Scores(_ml.Model.Load(hsi["m.zip"], out _), rows), Scores(model, rows));
    }

    [Fact]
    public void EveryFitIsTheSameAndItsProgressRisesToOne()
    {
        List<double> reports = [];
        RecipeEstimator recipe = _ml.MulticlassClassification.Recipe(new RecipeOptions
        {
            Method = "gaussian",
            SelectFeatures = true,
            Progress = new ProgressRelay(reports.Add),
        });
        IDataView rows = _spectra.View(_ml);

        float[][] Fit()
        {
            reports.Clear();
            ITransformer model = recipe.Fit(rows);
            Assert.Equal(reports.Order(), reports);
            Assert.InRange(reports[0], 0, 0.2);
            Assert.Equal(1, reports[^1]);
            return Scores(model, rows);
        }

        Assert.Equal(Fit(), Fit());
    }

    [Fact]
    public void LabelsMayBeKeysAlready()
    {
        IDataView rows = _spectra.Keyed(_ml);
        TransformerChain<ITransformer> model = _ml.MulticlassClassification.Recipe("SAM").Fit(rows);

        Assert.Single(model);
        Assert.Equal(_spectra.Keys, model.Transform(rows).GetColumn<uint>("PredictedLabel"));
    }

    [Fact]
    public void ThePreparingStagesTakeAnotherTrainer()
    {
        IDataView rows = _spectra.View(_ml);
        RecipeEstimator stages = _ml.MulticlassClassification.Recipe("alsm").WithoutTrainer().WithoutTrainer();
        var model = stages.Append(_ml.MulticlassClassification.Trainers.MinimumDistance()).Fit(rows);

        Assert.IsType<SpectralTransformer<UnitLengthModel>>(stages.Fit(rows).LastTransformer);
        Assert.IsType<ClassMeansModel>(model.LastTransformer.Model);
        Assert.Equal(_spectra.Keys, model.Transform(rows).GetColumn<uint>("PredictedLabel"));
    }

    [Fact]
    public void AWrongNameListsTheRightOnes()
    {
        static string Refusal(Func<object> make) => Assert.Throws<ArgumentException>(make).Message;

        Assert.Contains("alsm, kernel, clafic", Refusal(() => _ml.MulticlassClassification.Recipe("svm")));
        Assert.Contains("som, gsom, gas", Refusal(() => _ml.Clustering.Recipe("alsm")));
        Assert.Contains("dtcwt, dwt", Refusal(() => _ml.Clustering.Recipe(new RecipeOptions { Features = "pca" })));
        Assert.Contains("needs labels", Refusal(() => _ml.Clustering.Recipe(new RecipeOptions { Features = "nwfe" })));
    }

    [Fact]
    public void ACancelledFitStops()
    {
        var options = new RecipeOptions { CancellationToken = new CancellationToken(canceled: true) };
        Assert.Throws<OperationCanceledException>(
            () => _ml.MulticlassClassification.Recipe(options).Fit(_spectra.View(_ml)));
    }

    private static float[][] Scores(ITransformer model, IDataView rows) =>
        [.. model.Transform(rows).GetColumn<float[]>("Score")];
}
