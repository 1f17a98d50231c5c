using Hsi.ML.Numerics;
using Hsi.ML.Recipes;
using Hsi.ML.Tests.Support;
using Hsi.ML.Transforms;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Microsoft.ML;

namespace Hsi.ML.Tests.Transforms;

public class WhiteningTests
{
    private readonly MLContext _ml = new(0);

    [Theory]
    [InlineData(150, 30)]
    [InlineData(10, 60)]
    [InlineData(20, 3)]
    public void FeaturesFollowTheirDefinition(int classSize, int bands)
    {
        Spectra rows = Spectra.Separable([classSize, 7, 20], bands);
        Spectra unseen = Spectra.Separable([4, 4, 4], bands, seed: 2);
        Matrix<double> expected = Reference(rows, unseen);

        var fitted = _ml.Transforms.WhitenWithinClasses("Features").Fit(rows);

        Matrix<double> actual = ToMatrix(fitted.Transform(unseen).Vectors("Features"));
        Matrix<double> training = ToMatrix(fitted.Transform(rows).Vectors("Features"));
        Assert.Equal(expected.ColumnCount, actual.ColumnCount);
        for (int i = 0; i < expected.ColumnCount; i++)
        {
            Vector<double> column = expected.Column(i) * Math.Sign(expected.Column(i) * actual.Column(i));
            Assert.InRange((actual.Column(i) - column).L2Norm(), 0, 5e-3 * column.L2Norm());
            Assert.Equal(1, training.Column(i).PopulationVariance() / fitted.Model.Variances[i], 1e-3);
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 9)]
    [InlineData(2, 1)]
    [InlineData(8, 9)]
    [InlineData(5000, 1)]
    [InlineData(5000, 4)]
    public void AwkwardRowsKeepTheirClassesApart(int bands, int classSize)
    {
        Spectra plain = Spectra.Separable([classSize, classSize], bands);
        Spectra zeros = new([new float[bands]], [2]);
        Spectra[] kinds =
        [
            plain,
            plain.Concat(plain),
            plain.Concat(zeros),
            plain.Map((row, band) => row[band] - 1200),
            plain.Map((row, band) => band % 3 == 1 ? 7 : row[band]),
        ];
        foreach (Spectra rows in kinds)
        {
            var model = _ml.Transforms.ScaleByNoise("Features")
                .Append(_ml.Transforms.WhitenWithinClasses("Features"))
                .Fit(rows);

            float[][] features = model.Transform(rows.Concat(zeros)).Vectors("Features");
            Assert.All(features, row => Assert.True(row.All(float.IsFinite)));
            Matrix<double> points = ToMatrix(features);
            Assert.InRange((points.Row(0) - points.Row(1)).L2Norm(), 0.01, 1e4);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void RowsThatAreAllAlikeGiveOneFeatureOfZero(float value)
    {
        Spectra rows = Spectra.Separable([2, 2]).Map((_, _) => value);

        var fitted = _ml.Transforms.WhitenWithinClasses("Features").Fit(rows);

        Assert.All(fitted.Transform(rows).Vectors("Features"), row => Assert.Equal(0, row.Single()));
    }

    [Theory]
    [InlineData("sam")]
    [InlineData("med")]
    [InlineData("grlvqi")]
    public void RecipesKeepTheBrightness(string method)
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(
            80, 2, label => Enumerable.Range(10, 6).Select(level => (1 + label) * (level + 0.1 * random.NextNormal())));
        var options = new RecipeOptions { Method = method, Features = "whiten" };

        ITransformer model = _ml.MulticlassClassification.Recipe(options).Fit(rows.View(_ml));

        IDataView scored = model.Transform(rows.View(_ml));
        Assert.Equal(rows.Labels, scored.Vectors("Score").Select(scores => Vectors.IndexOfMax(scores)));
    }

    [Theory]
    [InlineData(2, 40)]
    [InlineData(30, 31)]
    [InlineData(30, 200)]
    public void NoiseFactorsFromFewRowsAreThoseOfTheCovariance(int count, int bands)
    {
        Spectra rows = Spectra.Separable([count / 2, count / 2], bands).Map((row, band) => band == 3 ? 1 : row[band]);
        var matrix = RowMatrix<float>.FromRows(rows.Rows, bands);
        double[] mean = Moments.Mean(matrix);
        double[] expected = BandNoise.InverseDeviations(Moments.Covariance(matrix, mean), mean, count);

        IReadOnlyList<float> actual = _ml.Transforms.ScaleByNoise("Features").Fit(rows).Model.Factors;

        Assert.All(expected, (factor, band) => Assert.Equal(factor, actual[band], 1e-4 * factor));
    }

    [Fact]
    public void EigenpairsAreOrthonormalAndRebuildTheirMatrix()
    {
        var random = new Random(1);
        foreach (int size in Enumerable.Range(1, 40).Append(130))
        {
            var factor = Matrix<double>.Build.Dense(random.Next(1, 2 * size), size, (_, _) => random.Next(-1, 2));
            Matrix<double> matrix = factor.TransposeThisAndMultiply(factor) - size % 3;

            SymmetricEigen eigen = TridiagonalEigen.Of(RowMatrix<double>.FromRows(matrix.ToRowArrays(), size));

            Matrix<double> vectors = Matrix<double>.Build.DenseOfRows(eigen.Vectors.ToLists());
            Matrix<double> rebuilt = vectors.Transpose() * Diagonal(eigen.Values) * vectors;
            Matrix<double> identity = Matrix<double>.Build.DenseIdentity(size);
            Assert.InRange((rebuilt - matrix).FrobeniusNorm(), 0, 1e-13 * matrix.FrobeniusNorm());
            Assert.InRange((vectors * vectors.Transpose() - identity).FrobeniusNorm(), 0, 1e-12);
            Assert.Equal(eigen.Values.OrderDescending(), eigen.Values);
        }
    }

    private static Matrix<double> Reference(Spectra rows, Spectra unseen)
    {
        Matrix<double> all = Split(rows);
        int count = all.RowCount, rank = Math.Min(all.ColumnCount, count - 1);
        Vector<double> mean = all.ColumnSums() / count;
        Matrix<double> centred = all.MapIndexed((_, column, value) => value - mean[column]);
        Matrix<double> offsets = all.MapIndexed((row, column, value) =>
            value - all.Column(column).Where((_, other) => rows.Labels[other] == rows.Labels[row]).Average());
        Matrix<double> total = centred.Transpose() * centred / count;
        double floor = 5 * total.Svd().S.Take(rank).Median();
        var within = (offsets.Transpose() * offsets / count).Svd();
        Matrix<double> whitener = within.U * Diagonal(within.S.Select(value => Math.Pow(value + floor, -0.375)));
        var components = (whitener.Transpose() * total * whitener).Svd();
        double knee = components.S[Math.Min(15, rank) - 1];
        Matrix<double> weights = Diagonal(components.S.Select(value => value / (value + knee)));
        Matrix<double> features =
            Split(unseen).MapIndexed((_, column, value) => value - mean[column]) * whitener * components.U * weights;
        return features.SubMatrix(0, features.RowCount, 0, Math.Min(24, rank));
    }

    private static Matrix<double> Split(Spectra rows)
    {
        Matrix<double> spectra = ToMatrix(rows.Rows);
        return spectra.NormalizeRows(2).Append(spectra.RowNorms(2).PointwiseLog().ToColumnMatrix());
    }

    private static Matrix<double> Diagonal(IEnumerable<double> values) =>
        Matrix<double>.Build.DenseOfDiagonalArray([.. values]);

    private static Matrix<double> ToMatrix(float[][] rows) =>
        Matrix<double>.Build.Dense(rows.Length, rows[0].Length, (row, column) => rows[row][column]);
}
