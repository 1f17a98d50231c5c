using Hsi.ML.Learning;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Transforms;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.ML;

namespace Hsi.ML.Tests.Transforms;

public class ProjectionTests
{
    private readonly TransformsCatalog _transforms = new MLContext(0).Transforms;

    [Fact]
    public void NwfeScatterFollowsItsDefinition()
    {
        Spectra rows = Spectra.Separable([130, 7, 20], bands: 5);
        Vector<double>[][] classes = [.. rows.Rows.Zip(rows.Labels).GroupBy(
            pair => pair.Second,
            (_, members) => members.Select(m => Vector<double>.Build.Dense(5, i => m.First[i])).ToArray())];
        Matrix<double> between = Matrix<double>.Build.Dense(5, 5), within = between.Clone();
        foreach ((Vector<double>[] own, Vector<double>[] other) in classes.SelectMany(_ => classes, (i, j) => (i, j)))
        {
            Vector<double>[] offsets = [.. own.Select(x =>
            {
                var weighted = other.Where(y => y != x).Select(y => (Row: y, Weight: 1 / (x - y).L2Norm())).ToArray();
                var total = weighted.Select(y => y.Row * y.Weight).Aggregate((a, b) => a + b);
                return x - total / weighted.Sum(y => y.Weight);
            })];
            Matrix<double> sum = own == other ? within : between;
            double total = offsets.Sum(offset => 1 / offset.L2Norm()), prior = (double)own.Length / rows.Rows.Length;
            foreach (Vector<double> offset in offsets)
                sum.Add(offset.OuterProduct(offset) * (prior / offset.L2Norm() / total / own.Length), sum);
        }

        var actual = NwfeScatter.Of(
            new TrainingSet(RowMatrix<float>.FromRows(rows.Rows, 5), rows.Labels, ["a", "b", "c"]),
            new FitContext(seed: 0));

        // The common factor changes neither the directions nor their eigenvalues.
        double factor = (double)classes.Length / rows.Rows.Length;
        Matrix<double> scaledBetween = factor * Matrix<double>.Build.DenseOfRows(actual.Between.ToLists());
        Assert.InRange((scaledBetween - between).L2Norm(), 0, 1e-4 * between.L2Norm());
        Matrix<double> scaledWithin = factor * Matrix<double>.Build.DenseOfRows(actual.Within.ToLists());
        Assert.InRange((scaledWithin - within).L2Norm(), 0, 1e-4 * within.L2Norm());
    }

    [Theory]
    [InlineData(20)]
    [InlineData(500)]
    public void NwfeFindsTheQuietBandThatSeparates(int cap)
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(
            400, 2, label => [3 * random.NextNormal(), 4 * label + 0.3 * random.NextNormal(), 3 * random.NextNormal()]);
        var options = new NwfeEstimator.Options { Rank = 1, MaximumExamplesPerClass = cap };
        var fitted = _transforms.ProjectNwfe(options).Fit(rows);
        IReadOnlyList<float> direction = fitted.Model.Directions.Single();

        Assert.InRange(direction[1], 5 * (Math.Abs(direction[0]) + Math.Abs(direction[2])), float.MaxValue);
        Assert.Equal(["NWFE 1"], fitted.OutputNames);
    }

    [Theory]
    [InlineData(NoiseEstimate.BandRegression)]
    [InlineData(NoiseEstimate.ShiftDifference)]
    public void MnfPutsTheSignalFirstAndScalesNoiseToOne(NoiseEstimate noise)
    {
        // One slow signal in all forty bands, and a last band whose noise has far more variance than the signal.
        var random = new Random(1);
        double[] signal = [.. Enumerable.Range(0, 4000).Select(row => 3 * Math.Sin(row / 100.0))];
        Spectra rows = Spectra.Unlabeled([.. signal.Select(value =>
            Enumerable.Range(0, 40)
                .Select(band => (float)(value + (band == 39 ? 100 : 1) * random.NextNormal()))
                .ToArray())]);

        var fitted = _transforms.ProjectMnf(new MnfEstimator.Options { Noise = noise, Rank = 2 }).Fit(rows);
        float[][] output = fitted.Transform(rows).Vectors("Features");

        IEnumerable<double> first = output.Select(row => (double)row[0]);
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(signal, first), 0.99, 1);
        Assert.Equal(39 * 4.5, fitted.Model.Eigenvalues[0], 15.0);
        Assert.Equal(1, fitted.Model.Eigenvalues.Skip(1).Average(), 0.1);
        Assert.Equal(fitted.Model.Eigenvalues[1], output.Average(row => row[1] * row[1]), 1e-3);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1.0)]
    [InlineData(0.05)]
    public void NwfeInTheSpanOfFewRowsIsTheFullSolution(double regularization)
    {
        Spectra rows = Spectra.Separable([9, 12, 7], bands: 60).Map((row, band) => band == 3 ? 5 : row[band] * band);
        var set = new TrainingSet(RowMatrix<float>.FromRows(rows.Rows, 60), rows.Labels, ["a", "b", "c"]);
        (RowMatrix<double> between, RowMatrix<double> within) = NwfeScatter.Of(set, new FitContext(seed: 0));
        foreach ((int i, int j) in Numerics.Matrices.Cells(60, 60).Where(cell => cell.Row != cell.Column))
            within[i, j] *= 1 - regularization;

        var options = new NwfeEstimator.Options { Rank = 40, Regularization = regularization };
        ProjectionModel model = _transforms.ProjectNwfe(options).Fit(rows).Model;
        AssertSameSolution(RatioDirections.Of(between, within, 40, default), model);
    }

    [Fact]
    public void MnfInTheSpanOfFewRowsIsTheFullSolution()
    {
        Spectra rows = Spectra.Separable([9, 12, 7], bands: 60);
        var matrix = RowMatrix<float>.FromRows(rows.Rows, 60);
        var noise = new RowMatrix<double>(60, 60);
        foreach ((int band, double factor) in BandNoise.InverseDeviations(matrix, default).Index())
            noise[band, band] = 1 / (factor * factor);

        ProjectionModel model = _transforms.ProjectMnf(new MnfEstimator.Options { Rank = 40 }).Fit(rows).Model;
        AssertSameSolution(RatioDirections.Of(Moments.WeightedCovariance(matrix, null), noise, 40, default), model);
    }

    private static void AssertSameSolution(RatioDirections expected, ProjectionModel model)
    {
        Assert.Equal(expected.Directions.Rows, model.Directions.Count);
        Assert.Equal(expected.Ratios, model.Eigenvalues, (a, b) => Math.Abs(a - b) < 1e-3 * (a + 1e-3));
        for (int rank = 0; rank < 2; rank++)
        {
            var full = Vector<double>.Build.Dense([.. expected.Directions[rank]]);
            var found = Vector<double>.Build.DenseOfEnumerable(model.Directions[rank].Select(x => (double)x));
            Assert.InRange(Math.Min((full - found).L2Norm(), (full + found).L2Norm()), 0, 2e-3 * full.L2Norm());
        }
    }
}
