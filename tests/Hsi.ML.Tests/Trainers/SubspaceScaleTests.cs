using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using Microsoft.ML;
using static Hsi.ML.Tests.Numerics.Matrices;

namespace Hsi.ML.Tests.Trainers;

public sealed class SubspaceScaleTests
{
    private readonly MLContext _ml = new(0);

    [Theory]
    [InlineData(40)]
    [InlineData(200)]
    public void BandsOfZerosChangeNothingThatIsLearned(int bands)
    {
        Spectra narrow = Mixtures(60, 12, seed: 1);
        var wide = new Spectra(
            [.. narrow.Rows.Select(row => row.Concat(new float[bands - row.Length]).ToArray())], narrow.Labels);
        var trainer = _ml.MulticlassClassification.Trainers.Alsm(
            new() { Dimension = 2, MaximumNumberOfIterations = 5, Balance = true });

        SubspaceModel expected = trainer.Fit(narrow).Model, actual = trainer.Fit(wide).Model;

        Assert.True(expected.History[5].Loss < expected.History[0].Loss);
        Assert.All(expected.History, (step, i) => Assert.Equal(step.Loss, actual.History[i].Loss, 1e-4));
        for (int label = 0; label < 3; label++)
        {
            double overlap = Sum(12, k => expected.GetBasis(label)[1][k] * actual.GetBasis(label)[1][k]);
            Assert.Equal(1, Math.Abs(overlap), 1e-4);
        }
    }

    [Fact]
    public void AFewRowsMayHaveMoreBandsThanASquareMatrixCouldHold()
    {
        Spectra rows = Mixtures(12, 50_000, seed: 1);
        var trainers = _ml.MulticlassClassification.Trainers;

        Assert.Equal(0, trainers.Alsm(dimension: 4).Fit(rows).Errors(rows));
        Assert.Equal([4, 4, 4], trainers.Clafic(dimension: 7).Fit(rows).Model.Dimensions);
    }

    [Fact]
    public void ASearchOnASampleStillRejectsTheShareAskedFor()
    {
        var options = new ClaficTrainer.Options { RejectionThreshold = 0.1 };
        var fitted = _ml.MulticlassClassification.Trainers.Clafic(options).Fit(Mixtures(12_000, 12, seed: 1));

        IDataView scored = fitted.Transform(Mixtures(3000, 12, seed: 2).Keyed(_ml));

        var keys = Microsoft.ML.Data.ColumnCursorExtensions.GetColumn<uint>(scored, "PredictedLabel");
        Assert.InRange(keys.Count(key => key == 0), 230, 370);
    }

    [Fact]
    public void CopiesInALargeSetDoNotRaiseTheDimensionWithoutEnd()
    {
        var random = new Random(1);
        Spectra distinct = Spectra.Draw(1200, 20, _ => Enumerable.Range(0, 80).Select(_ => random.NextNormal()));
        var copies = new Spectra(
            [.. Enumerable.Repeat(distinct.Rows, 10).SelectMany(rows => rows)],
            [.. Enumerable.Repeat(distinct.Labels, 10).SelectMany(labels => labels)]);

        SubspaceModel model = _ml.MulticlassClassification.Trainers.Clafic().Fit(copies).Model;

        Assert.InRange(model.Dimensions.Max(), 27, 28);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(30, 100)]
    [InlineData(70, 31)]
    public void AxesAreOrthonormalAndSpanTheRows(int count, int columns)
    {
        RowMatrix<double> rows = Uniform<double>(count + 1, columns, new Random(count), centre: 500);
        rows[0].CopyTo(rows[count]);

        RowMatrix<double> axes = GramSchmidt.Orthonormalize(rows.Clone(), CancellationToken.None);

        Assert.Equal(Math.Min(count, columns), axes.Rows);
        foreach ((int i, int j) in Cells(axes.Rows, axes.Rows))
            Assert.Equal(i == j ? 1 : 0, Sum(columns, k => axes[i, k] * axes[j, k]), 1e-9);
        RowMatrix<double> restored = MatrixProduct.Multiply(MatrixProduct.Multiply(rows, axes.Transpose()), axes);
        foreach ((int row, int column) in Cells(rows.Rows, columns))
            Assert.Equal(rows[row, column], restored[row, column], 1e-6);
    }

    private static Spectra Mixtures(int count, int bands, int seed)
    {
        var random = new Random(seed);
        return Spectra.Draw(count, 3, label =>
        {
            double amount = random.NextNormal();
            return Enumerable.Range(0, bands).Select(band =>
                1 + 0.3 * amount * Math.Sin(band * (1 + 0.1 * label)) + 0.1 * random.NextNormal());
        });
    }
}
