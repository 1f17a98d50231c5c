using CsCheck;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.ML;

namespace Hsi.ML.Tests.Trainers;

public class KernelRidgeTests
{
    private const double Ridge = 0.05;

    [Fact]
    public void TheKernelIsMatern32() => Gen.Select(Gen.Float[0, 60], Gen.Int[1, 20]).ForAll(draw =>
    {
        (float distance, int count) = draw;
        RowMatrix<float> points = Points([.. Enumerable.Repeat<float[]>([distance], count), [0]]);
        RowMatrix<double> kernel = new CentreTile(points.Take(count)).Evaluate(points.Slice(count, 1));
        Assert.Equal((1 + distance) * Math.Exp(-distance), kernel[0, count - 1], 1e-6);
    });

    // 200 rows and 196 centres both spill into a second tile.
    [Theory]
    [InlineData(200, 200)]
    [InlineData(600, 196)]
    [InlineData(600, 400)]
    public void WeightsAndLeftOutRowsAgreeWithPlainAlgebra(int count, int centres)
    {
        Spectra rows = Rings(count, seed: 1);
        RowMatrix<float> points = Points([.. rows.Rows.Select(row => Array.ConvertAll(row, x => 3 * x))]);
        var set = new TrainingSet(points, rows.Labels, ["a", "b", "c"]);
        var context = new FitContext(seed: 0);
        var space = new KernelSpace(new float[rows.Bands], new RowMatrix<float>(0, rows.Bands), Scale: 3);
        var unplaced = new KernelPoints(space, RowMatrix<float>.FromRows(rows.Rows, rows.Bands));
        RidgeFit fit = centres == count
            ? new ExactRidge(points, set, Ridge, context)
            : new NystromRidge(unplaced, set, Ridge, centres, context);

        double Kernel(int a, int b)
        {
            double r = 3 * Math.Sqrt(rows.Rows[a].Zip(rows.Rows[b], (x, y) => Math.Pow(x - y, 2)).Sum());
            return (1 + r) * Math.Exp(-r);
        }

        double[] Predict(int row, int[] from)
        {
            int[] basis = centres == count ? from : [.. fit.Centres];
            var c = Matrix<double>.Build.Dense(from.Length, basis.Length, (i, j) => Kernel(from[i], basis[j]));
            var k = Matrix<double>.Build.Dense(basis.Length, basis.Length, (i, j) => Kernel(basis[i], basis[j]));
            var y = Matrix<double>.Build.Dense(from.Length, 3, (i, label) => rows.Labels[from[i]] == label ? 1 : 0);
            Matrix<double> weights = (c.TransposeThisAndMultiply(c) + Ridge * k).Solve(c.TransposeThisAndMultiply(y));
            return [.. Vector<double>.Build.Dense(basis.Length, j => Kernel(row, basis[j])) * weights];
        }

        int[] all = [.. Enumerable.Range(0, count)];
        var expansion = new KernelExpansion(points.Gather([.. fit.Centres]), fit.JoinWeights());
        float[] fitted = [.. Blocks.Map(expansion.CreateFunction, points, 4)[7][..3]];
        Assert.Equal(centres, fit.Centres.Distinct().Count());
        Assert.Equal(Predict(7, all), fitted.Select(x => (double)x), (a, b) => Math.Abs(a - b) < 2e-3);
        Assert.Equal(
            Predict(195, [.. all.Except([195])]), fit.LeaveOut([3, 195], context)[1], (a, b) => Math.Abs(a - b) < 2e-3);
    }

    [Fact]
    public void TheMetricShrinksFeaturesThatSayNothing()
    {
        Spectra train = Rings(600, seed: 1, noiseBands: 6), test = Rings(600, seed: 2, noiseBands: 6);

        var stretched = Fit(train, new());

        double[] lengths = [.. stretched.Model.GetMetric().Select(row => Math.Sqrt(row.Sum(x => x * x)))];
        Assert.True(lengths[..2].Min() > 1.1 * lengths[2..].Max(), string.Join(' ', lengths));
        Assert.True(stretched.Errors(test) < Fit(train, new() { MetricRounds = 0 }).Errors(test));
    }

    [Fact]
    public void WrongLabelsRaiseTheRidge()
    {
        Spectra clean = Rings(300, seed: 1, noiseBands: 1);
        Spectra noisy =
            clean with { Labels = [.. clean.Labels.Select((label, row) => row % 4 == 0 ? (label + 1) % 3 : label)] };

        Assert.Equal(0.01, Fit(clean, new()).Model.Regularization);
        Assert.True(Fit(noisy, new()).Model.Regularization > 0.01);
    }

    [Fact]
    public void ManyDuplicateRowsGiveTheSameModelAtAnyThreadCount()
    {
        Spectra few = Rings(90, seed: 1);
        Spectra many = Enumerable.Repeat(few, 15).Aggregate((all, copy) => all.Concat(copy));
        float[][] Scores(int threads)
        {
            var model = Fit(many, new() { MaximumCenters = 450, NumberOfThreads = threads });
            Assert.Equal(0, model.Errors(few));
            return model.Transform(few).Vectors("Score");
        }

        Assert.Equal(Scores(threads: 1), Scores(threads: 3));
    }

    [Fact]
    public void OneRowAClassIsEnough()
    {
        Spectra rows = Spectra.Separable([1, 1, 1]);
        Assert.Equal(0, Fit(rows, new()).Errors(Spectra.Separable([9, 9, 9], seed: 3)));
    }

    private static SpectralPredictionTransformer<KernelRidgeModel> Fit(
        Spectra rows, KernelRidgeTrainer.Options options) =>
        new MLContext(0).MulticlassClassification.Trainers.KernelRidge(options).Fit(rows);

    private static Spectra Rings(int count, int seed, int noiseBands = 0)
    {
        var random = new Random(seed);
        return Spectra.Draw(count, classCount: 3, label =>
        {
            (double sin, double cos) = Math.SinCos(Math.Tau * random.NextDouble());
            double radius = 1 + label + 0.1 * random.NextNormal();
            return [radius * sin, radius * cos, .. Enumerable.Range(0, noiseBands)
                .Select(_ => 1.5 * random.NextNormal())];
        });
    }

    private static RowMatrix<float> Points(float[][] rows)
    {
        var points = RowMatrix<float>.FromRows(rows, rows[0].Length + CentreTile.ExtraColumns);
        for (int row = 0; row < rows.Length; row++)
            CentreTile.Complete(points[row]);
        return points;
    }
}
