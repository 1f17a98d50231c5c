using System.Numerics.Tensors;
using Hsi.ML.NeuralMaps;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.NeuralMaps;

public class MapLearningTests
{
    private readonly MLContext _ml = new(0);

    [Fact]
    public void BlockedDistancesFollowEveryMove()
    {
        var random = new Random(1);
        RowMatrix<float> Draw(int count) => RowMatrix<float>.FromRows(
            Spectra.Draw(count, 1, _ => Enumerable.Range(0, 13).Select(_ => random.NextNormal())).Rows, 13);
        (RowMatrix<float> rows, RowMatrix<float> units) = (Draw(75), Draw(9));
        var online = new OnlineUnits(units);
        int row = 0;

        online.Present(rows, [.. Enumerable.Range(0, 75)], distances =>
        {
            for (int unit = 0; unit < units.Rows; unit++)
                Assert.Equal(Math.Pow(TensorPrimitives.Distance(rows[row], units[unit]), 2), distances[unit], 1e-4);
            online.Move(random.Next(9), random.NextSingle());
            online.Move(random.Next(9), random.NextSingle());
            row++;
        });

        Assert.Equal(75, row);
    }

    [Fact]
    public void TheConscienceAndTheControlParameterSetTheMagnification()
    {
        double plain = Magnification(new());

        Assert.Equal(2.0 / 3, plain, 0.1);
        Assert.Equal(1, Magnification(new() { Rule = SomRule.Conscience }), 0.1);
        Assert.Equal(1.5 * plain, Magnification(new() { MagnificationControl = 0.5 }), 0.12);
        Assert.Equal(0.5 * plain, Magnification(new() { MagnificationControl = -0.5 }), 0.12);
    }

    [Theory]
    [InlineData(-0.5)]
    [InlineData(0)]
    [InlineData(1)]
    public void TheControlParameterScalesTheExponentOfAGas(double control)
    {
        var options = new NeuralGasTrainer.Options
        {
            NumberOfUnits = 40,
            StepsPerUnit = 3000,
            MagnificationControl = control,
            DataDimension = 1,
        };

        NeuralGasModel gas = _ml.Clustering.Trainers.NeuralGas(options).Fit(FallingDensity()).Model;

        Assert.Equal((1 + control) / 3, Exponent(gas), 0.08);
    }

    [Theory]
    [InlineData(-0.5)]
    [InlineData(0)]
    [InlineData(0.5)]
    public void TheControlParameterScalesTheExponentOfAGrowingMap(double control)
    {
        var options =
            new GrowingSomTrainer.Options { MaximumUnits = 40, StepsPerUnit = 400, MagnificationControl = control };

        SomModel map = _ml.Clustering.Trainers.GrowingSom(options).Fit(FallingDensity()).Model;

        Assert.Equal([40], map.Shape);
        Assert.Equal((1 + control) * 2 / 3, Exponent(map), 0.1);
    }

    [Theory]
    [InlineData(false, null, "DataDimension")]
    [InlineData(true, 2.0, "Grow")]
    public void AGasRefusesAControlThatItCannotApply(bool grow, double? dimension, string cause)
    {
        var options = new NeuralGasTrainer.Options { MagnificationControl = 1, Grow = grow, DataDimension = dimension };

        var error = Assert.ThrowsAny<ArgumentException>(() => _ml.Clustering.Trainers.NeuralGas(options));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("som")]
    [InlineData("batch")]
    [InlineData("gsom")]
    [InlineData("gas")]
    public void ARareMaterialGetsItsOwnCluster(string method)
    {
        Spectra scene = Spectra.Separable([8000, 7000, 4900, 100]);
        var trainers = _ml.Clustering.Trainers;
        var map = (SpectralTransformerBase)(method switch
        {
            "som" => (IEstimator<ITransformer>)trainers.SelfOrganizingMap(),
            "batch" => trainers.SelfOrganizingMap(new SelfOrganizingMapTrainer.Options { Rule = SomRule.Batch }),
            "gsom" => trainers.GrowingSom(),
            _ => trainers.NeuralGas(),
        }).Fit(scene);

        IReadOnlyList<int> clusters = ((NeuralMapModel)map.Model).FindClusters();

        // Clusters are numbered by falling size, as these materials are.
        int wrong = map.Predict(scene).Zip(scene.Labels).Count(pair => clusters[(int)pair.First - 1] != pair.Second);
        Assert.InRange(wrong, 0, 2);
        Assert.Equal(3, clusters.Max());
    }

    [Fact]
    public void TheUMatrixRisesBetweenMaterials()
    {
        SomModel map = _ml.Clustering.Trainers.SelfOrganizingMap(shape: [21]).Fit(Spectra.Separable([300, 300])).Model;
        IReadOnlyList<double> heights = map.GetUMatrix();

        Assert.InRange(heights.Index().MaxBy(pair => pair.Item).Index, 9, 11);
        Assert.Equal(TensorPrimitives.Distance([.. map.GetWeights(0)], [.. map.GetWeights(1)]), heights[0], 1e-3);
    }

    [Fact]
    public void OutputsAgreeWithEachOtherAndWithTheClusteringEvaluator()
    {
        Spectra rows = Spectra.Separable([40, 40, 40]);
        var map = _ml.Clustering.Trainers.SelfOrganizingMap(shape: [3, 2]).Fit(rows);
        IDataView scored = map.Transform(rows.Keyed(_ml));
        ClusteringMetrics metrics = _ml.Clustering.Evaluate(scored, "Label", featureColumnName: "Features");

        Assert.Equal(
            map.Predict(rows).Select(key => map.Model.GetPosition((int)key - 1).Select(c => (float)c).ToArray()),
            scored.Vectors("Position"));
        double meanSquare = scored.GetColumn<float>("Distance").Average(d => (double)d * d);
        Assert.Equal(meanSquare, metrics.AverageDistance, 1e-4 * metrics.AverageDistance);
        Assert.Equal(1, metrics.NormalizedMutualInformation, 1e-6);
    }

    [Theory]
    [InlineData(SomRule.Kohonen)]
    [InlineData(SomRule.Batch)]
    public void StreamingSeesRowsThatATinySampleMisses(SomRule rule)
    {
        Spectra rows = Manifolds.Bent(2, count: 3000);
        double Error(bool streams) => _ml.Clustering.AssessMap(
            _ml.Clustering.Trainers.SelfOrganizingMap(new SelfOrganizingMapTrainer.Options
            {
                Shape = [10, 10],
                Rule = rule,
                FinalRadius = 0.4,
                MaximumExampleCount = 31,
                StreamAllRows = streams,
            }).Fit(rows),
            rows.View(_ml)).QuantizationError;

        Assert.InRange(Error(streams: true), 0, 0.8 * Error(streams: false));
    }

    [Fact]
    public void AMapSharesPrototypesByTheUnitsThatEachClassHolds()
    {
        LvqModel model = _ml.MulticlassClassification.Trainers
            .Grlvqi(new GrlvqiTrainer.Options { PrototypesFromSom = 20 }).Fit(Spectra.Separable([600, 200, 2])).Model;
        int[] counts = [.. model.Prototypes.CountBy(prototype => prototype.ClassIndex).Select(pair => pair.Value)];

        Assert.InRange(counts[0], 13, 17);
        Assert.InRange(counts[1], 4, 6);
        Assert.Equal(1, counts[2]);
    }

    // The data's density falls as exp(−3x), so the units' falls as exp(−3αx). The chain's ends are left out.
    private static double Exponent(NeuralMapModel map)
    {
        double[] units = [.. Enumerable.Range(0, map.UnitCount).Select(i => (double)map.GetWeights(i)[0]).Order()];
        double[] logGaps =
            [.. Enumerable.Range(5, units.Length - 10).Select(i => Math.Log(units[i + 1] - units[i - 1]))];
        return MathNet.Numerics.Fit.Line(units[5..^5], logGaps).B / 3;
    }

    private static Spectra FallingDensity()
    {
        var random = new Random(1);
        return Spectra.Draw(20_000, 1, _ => [-Math.Log(1 - random.NextDouble() * (1 - Math.Exp(-3))) / 3]);
    }

    private double Magnification(SelfOrganizingMapTrainer.Options options)
    {
        (options.Shape, options.NumberOfPasses) = ([50], 20);
        return Exponent(_ml.Clustering.Trainers.SelfOrganizingMap(options).Fit(FallingDensity()).Model);
    }
}
