using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using Microsoft.ML;
using static Hsi.ML.Tests.Numerics.Matrices;

namespace Hsi.ML.Tests.Trainers;

public sealed class SubspaceTests
{
    private readonly MulticlassClassificationCatalog.MulticlassClassificationTrainers _trainers =
        new MLContext(0).MulticlassClassification.Trainers;

    [Fact]
    public void ResidualsKeepTheirDigitsCloseToASubspace()
    {
        const int Bands = 200, Classes = 11;
        var random = new Random(1);
        RowMatrix<float> rows = Uniform<float>(20, Bands, random, centre: 60);
        RowMatrix<double>[] bases = [.. Enumerable.Range(0, Classes)
            .Select(label => Orthonormal(1 + label % 5, Bands, random, firstCentre: 100))];
        var residuals = new SubspaceResiduals(SubspaceResiduals.AxisOf(rows), Classes + 1, 5);
        for (int label = 0; label < Classes; label++)
        {
            // A rotation within the span, so that no basis vector starts out along the mean.
            int size = bases[label].Rows;
            residuals.SetBasis(label, MatrixProduct.Multiply(Orthonormal(size, size, random), bases[label]));
        }

        RowMatrix<float> actual = Blocks.Map(residuals.CreateFunction, rows, Classes + 1);

        foreach ((int row, int label) in Cells(rows.Rows, Classes))
        {
            RowMatrix<double> basis = bases[label];
            double energy = Sum(Bands, k => Math.Pow(rows[row, k], 2));
            double expected = energy - Sum(basis.Rows, j => Math.Pow(Sum(Bands, k => basis[j, k] * rows[row, k]), 2));
            Assert.InRange(expected / energy, 5e-5, 2e-4);
            Assert.Equal(expected, actual[row, label], 1e-5 * expected);
            Assert.Equal(float.PositiveInfinity, actual[row, Classes]);
        }
    }

    [Theory]
    [InlineData(0.3, 1, 1)]
    [InlineData(0.85, 2, 1)]
    [InlineData(0.97, 3, 1)]
    [InlineData(0.995, 3, 2)]
    public void FidelityGivesTheLargestDimensionWithinItsShare(double fidelity, int first, int second)
    {
        // Rows along the axes make these the eigenvalues of each class.
        double[] energies = [50, 30, 16, 4, 0, 95, 4, 0.7, 0.3, 0];
        var rows = new Spectra(
            [.. energies.Select((energy, i) =>
                Enumerable.Range(0, 5).Select(band => band == i % 5 ? (float)Math.Sqrt(energy) : 0).ToArray())],
            [.. energies.Select((_, i) => i / 5)]);

        SubspaceModel model = _trainers.Clafic(new ClaficTrainer.Options { Fidelity = fidelity }).Fit(rows).Model;

        Assert.Equal([first, second], model.Dimensions);
        Assert.Equal(1, Math.Abs(model.GetBasis(0)[0][0]), 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AlsmImprovesOnClafic(int dimension)
    {
        Func<int, Spectra> draw = dimension == 1 ? Fans : Overlapping;
        Spectra training = draw(1), unseen = draw(2);
        var clafic = _trainers.Clafic(dimension: dimension).Fit(training);
        var alsm = _trainers.Alsm(dimension: dimension).Fit(training);

        Assert.InRange(clafic.Errors(training), 20, 150);
        Assert.Equal(clafic.Errors(training), alsm.Model.History[0].Errors);
        Assert.InRange(alsm.Errors(training), 0, clafic.Errors(training) / 2);
        Assert.InRange(alsm.Errors(unseen), 0, clafic.Errors(unseen) * 2 / 3);
    }

    [Theory]
    [InlineData(30, 1)]
    [InlineData(1e6, 1)]
    [InlineData(30, 1.5)]
    public void AHugeStepIsNeverWorseThanTheStart(double step, double margin)
    {
        SpectralPredictionTransformer<SubspaceModel> Fit(Spectra rows, int dimension) => _trainers.Alsm(new()
        {
            Dimension = dimension,
            Alpha = step,
            Beta = step,
            Margin = margin,
            MaximumNumberOfIterations = 20,
        }).Fit(rows);

        var (fans, overlapping) = (Fit(Fans(1), 1), Fit(Overlapping(1), 2));

        Assert.InRange(fans.Errors(Fans(1)), 0, fans.Model.History[0].Errors);
        Assert.InRange(overlapping.Errors(Overlapping(1)), 0, overlapping.Model.History[0].Errors);
        Assert.True(fans.Model.History[^1].StepFactor < 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1.5)]
    public void ThePapersSettingsKeepTheirStepAndStillGiveTheBestIterate(double margin)
    {
        AlsmTrainer.Options options = AlsmTrainer.Options.Paper();
        options.Dimension = 1;
        options.Alpha = 30;
        options.Beta = 30;
        options.Margin = margin;
        options.MaximumNumberOfIterations = 80;

        var fitted = _trainers.Alsm(options).Fit(Fans(1));

        IReadOnlyList<AlsmIteration> history = fitted.Model.History;
        Assert.All(history, iteration => Assert.Equal(1, iteration.StepFactor));
        Assert.Contains(history, iteration => iteration.Errors > 2 * history[0].Errors);
        Assert.Equal(fitted.Model.BestIteration.Value.Errors, fitted.Errors(Fans(1)));
        Assert.InRange(fitted.Errors(Fans(1)), 0, history[0].Errors);
    }

    [Fact]
    public void DimensionAndFidelityExcludeEachOther() => Assert.Throws<ArgumentOutOfRangeException>(
        () => _trainers.Clafic(new ClaficTrainer.Options { Dimension = 2, Fidelity = 0.9 }));

    // A wide fan of directions beside a narrow one, so the border is not midway between their axes.
    private static Spectra Fans(int seed)
    {
        var random = new Random(seed);
        return Spectra.Draw(300, 2, label =>
        {
            double angle = label == 0 ? 0.7 * random.NextDouble() : 0.75 + 0.05 * random.NextDouble();
            return [Math.Cos(angle), Math.Sin(angle), 0.01 * random.NextNormal()];
        });
    }

    // The classes vary most in a band that they share. The band that tells them apart varies less.
    private static Spectra Overlapping(int seed)
    {
        var random = new Random(seed);
        return Spectra.Draw(300, 2, label =>
        {
            double side = random.Next(2) - 0.5;
            double[] x = [1, 0.3 * random.NextNormal(), 0, 0, 0.02 * random.NextNormal()];
            x[2 + label] = 0.45 * side;
            return x.Select(value => value + 0.01 * random.NextNormal());
        });
    }
}
