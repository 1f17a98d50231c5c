using Hsi.ML.NeuralMaps;
using Hsi.ML.Recipes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Recipes;

public class FewRowsTests
{
    private const int Bands = 5000;

    private readonly MLContext _ml = new(0);
    private readonly Spectra _rows = Spectra.Separable([10, 10, 10], Bands);

    [Theory]
    [InlineData("kernel", null)]
    [InlineData("alsm", null)]
    [InlineData("clafic", null)]
    [InlineData("mixture", null)]
    [InlineData("mixture", "none")]
    [InlineData("gaussian", "mnf")]
    [InlineData("gaussian", "none")]
    [InlineData("grlvqi", null)]
    [InlineData("som", null)]
    [InlineData("som", "none")]
    [InlineData("med", null)]
    public void NothingIsAsLargeAsTheSquareOfTheBands(string method, string features)
    {
        var recipe = _ml.MulticlassClassification.Recipe(
            new RecipeOptions { Method = method, Features = features, NumberOfThreads = 1 });

        long before = GC.GetAllocatedBytesForCurrentThread();
        ITransformer model = recipe.Fit(_rows);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, sizeof(double) * Bands * Bands);
        Assert.Equal(0, Fitting.Load(model.Save()).Errors(Spectra.Separable([5, 5, 5], Bands, seed: 2)));
    }

    [Fact]
    public void AMixtureInTheSpanIsExportedWithItsProjection()
    {
        var model = _ml.MulticlassClassification.Trainers.GaussianMixture().Fit(_rows.Keyed(_ml));
        Spectra unseen = Spectra.Separable([5, 5, 5], Bands, seed: 2);

        Assert.InRange(model.Model.Projection.Directions.Count, 2, _rows.Rows.Length - 1);
        OnnxRun.AssertAgrees(model, unseen.View(_ml), unseen.Rows);
    }

    [Fact]
    public void AMapLearnedInTheSpanFitsTheSpectraThemselves()
    {
        var map = _ml.Clustering.Trainers
            .SelfOrganizingMap(new SelfOrganizingMapTrainer.Options { Shape = [3, 3], FinalRadius = 0.2 })
            .Fit(_rows);

        // The noise of 10 in each band keeps a row about 700 from a unit; the classes are 40,000 apart.
        Assert.InRange(_ml.Clustering.AssessMap(map, _rows.View(_ml)).QuantizationError, 300, 2000);
    }
}
