using System.Numerics.Tensors;
using Hsi.ML.NeuralMaps;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.NeuralMaps;

public class TopologyTests
{
    private readonly MLContext _ml = new(0);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void GrowthAndTheCorrelationDimensionFindTheManifoldsDimension(int dimension)
    {
        IDataView rows = Manifolds.Bent(dimension).View(_ml);
        SomModel map = _ml.Clustering.Trainers.GrowingSom(maximumUnits: 130).Fit(rows).Model;

        Assert.Equal(dimension, map.Shape.Count);
        Assert.InRange(map.UnitCount, 100, 130);
        Assert.InRange(map.Shape.Max() - map.Shape.Min(), 0, 2);
        Assert.Equal(dimension, _ml.Clustering.EstimateIntrinsicDimension(rows), 0.25);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ThePapersGrowthFindsTheManifoldsDimensionWithinItsCap(int dimension)
    {
        var options = GrowingSomTrainer.Options.Paper();
        options.MaximumUnits = 70;

        SomModel map = _ml.Clustering.Trainers.GrowingSom(options).Fit(Manifolds.Bent(dimension)).Model;

        Assert.Equal(dimension, map.Shape.Count);
        Assert.InRange(map.UnitCount, 50, 70);
    }

    [Fact]
    public void AnErrorsCoefficientsOnObliqueAxesAreRecovered()
    {
        float[][] axes = [[1, 0, 0, 0], [0.8f, 0.6f, 0, 0], [0, 0.6f, 0.8f, 0]];

        // 2, −3 and 0.5 of the axes, and 7 of a direction that they lack.
        float[] error = [-0.4f, -1.5f, 0.4f, 7];

        Assert.Equal(
            [2, -3, 0.5],
            LatticeGrowth.DualBasis(axes).Select(dual => Math.Round(TensorPrimitives.Dot<float>(error, dual), 4)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheTopographicProductsSignTellsTooFewDimensionsFromTooMany(bool alongGraph)
    {
        double Product(int dimension, params int[] shape) => _ml.Clustering.Trainers.SelfOrganizingMap(shape: shape)
            .Fit(Manifolds.Bent(dimension)).Model.GetTopographicProduct(alongGraph);

        double matching = Math.Abs(Product(2, 8, 8));
        Assert.InRange(matching, 0, 0.005);
        Assert.All([Product(2, 64), Product(3, 8, 8)], tooFew => Assert.InRange(tooFew, -1, -3 * matching));
        Assert.All([Product(2, 4, 4, 4), Product(1, 8, 8)], tooMany => Assert.InRange(tooMany, 3 * matching, 1));
    }

    [Fact]
    public void OnlyTheGraphVariantForgivesACurvedMap()
    {
        var random = new Random(1);
        Spectra horseshoe = Manifolds.Embed(
            random, 3000, () => 5.5 * random.NextDouble() is var t ? [Math.Cos(t), Math.Sin(t)] : []);
        SomModel map = _ml.Clustering.Trainers.SelfOrganizingMap(shape: [30]).Fit(horseshoe).Model;

        Assert.InRange(Math.Abs(map.GetTopographicProduct(alongGraph: true)), 0, -map.GetTopographicProduct() / 3);
    }

    [Fact]
    public void ARelevanceMetricRemovesADimension()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(2000, 2, label => [(label + random.NextDouble()) / 2, random.NextDouble()]);
        var metric = _ml.MulticlassClassification.Trainers.Grlvqi(prototypesPerClass: 1).Fit(rows).Model;
        int Dimension(GrowingSomTrainer.Options options) =>
            _ml.Clustering.Trainers.GrowingSom(options).Fit(rows).Model.Shape.Count;

        Assert.Equal(2, Dimension(new() { MaximumUnits = 12 }));
        Assert.Equal(1, Dimension(new() { MaximumUnits = 12, Metric = metric }));
        Assert.InRange(
            _ml.Clustering.EstimateIntrinsicDimension(rows.View(_ml), metric: metric),
            0.9,
            _ml.Clustering.EstimateIntrinsicDimension(rows.View(_ml)) - 0.2);
    }

    [Theory]
    [InlineData(11, 7, SomRule.Kohonen)]
    [InlineData(7, 11, SomRule.Conscience)]
    [InlineData(7, 11, SomRule.Batch)]
    public void AnOblongMapSpansTheTwoStrongestDirections(int rows, int columns, SomRule rule)
    {
        var random = new Random(1);
        Spectra data = Manifolds.Embed(
            random,
            2000,
            () => [10 * random.NextNormal(), Math.Sqrt(10) * random.NextNormal(), 0.1 * random.NextNormal()]);
        var map = _ml.Clustering.Trainers
            .SelfOrganizingMap(new SelfOrganizingMapTrainer.Options { Shape = [rows, columns], Rule = rule })
            .Fit(data);
        MapQuality quality = _ml.Clustering.AssessMap(map, data.View(_ml));

        Assert.InRange(quality.QuantizationError, 0.5, 2);
        Assert.InRange(quality.TopographicError, 0, 0.05);
        Assert.Equal([rows - 1, columns - 1], map.Model.GetPosition(76));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AGasOnACircleLinksItsUnitsInARing(bool grow)
    {
        var random = new Random(1);
        Spectra circle = Manifolds.Embed(
            random, 3000, () => Math.Tau * random.NextDouble() is var t ? [Math.Cos(t), Math.Sin(t)] : []);
        var gas = _ml.Clustering.Trainers
            .NeuralGas(new NeuralGasTrainer.Options { NumberOfUnits = 24, Grow = grow })
            .Fit(circle);

        IEnumerable<int> ends = gas.Model.Edges.SelectMany(e => new[] { e.First, e.Second });
        Assert.Equal(Enumerable.Repeat(2, 24), ends.CountBy(u => u).Select(c => c.Value));
        double error = _ml.Clustering.AssessMap(gas, circle.View(_ml)).QuantizationError;
        Assert.InRange(error, 0.9 * Math.Tau / 96, 1.25 * Math.Tau / 96);
    }
}
