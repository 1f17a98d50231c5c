using System.Text.Json.Nodes;
using CsCheck;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.ML;
using static Hsi.ML.Trainers.CovarianceStructure;

namespace Hsi.ML.Tests.Trainers;

public class MixtureTests
{
    private readonly MulticlassClassificationCatalog.MulticlassClassificationTrainers _trainers =
        new MLContext(0).MulticlassClassification.Trainers;

    [RealDataTheory("reference/mixtures.json")]
    [InlineData("U", Unconstrained)]
    [InlineData("TE", SphericalEqual)]
    [InlineData("TV", SphericalVarying)]
    [InlineData("DE", DiagonalEqual)]
    [InlineData("DV", DiagonalVarying)]
    [InlineData("E", Equal)]
    public void PlainEmClimbsToTheValuesOfMclust(string symbol, CovarianceStructure structure)
    {
        JsonNode reference = JsonNode.Parse(File.ReadAllText(RealData.Reference("mixtures.json")));
        JsonNode expected = reference["models"][symbol];
        float[][] rows =
            [.. reference["samples"].AsArray().Select(row => row.AsArray().Select(x => (float)x).ToArray())];
        int[] start = [.. reference["initialComponent"].AsArray().Select(k => (int)k)];
        var sample = new GaussianSample(RowMatrix<float>.FromRows(rows, 4));
        var em = new MixtureEm(sample, start, 3, structure, prior: null);
        var path = new List<double>();

        em.Run(maximumIterations: 10_000, tolerance: 1e-12, () => path.Add(em.LogLikelihood));

        Assert.Equal((double)expected["logLikelihood"], em.LogLikelihood, 1e-3);
        Assert.Equal((int)expected["parameters"], em.ParameterCount);
        Assert.Equal((double)expected["bic"], em.Bic, 2e-3);
        Assert.All(
            expected["weights"].AsArray().Zip(em.Masses),
            pair => Assert.Equal((double)pair.First, pair.Second / rows.Length, 1e-3));
        Assert.All(path.Zip(path.Skip(1)), step => Assert.True(step.Second >= step.First - 1e-9));
    }

    [Fact]
    public void FastLeaveOneOutEqualsBruteForce() =>
        Gen.Select(Gen.Int[2, 25], Gen.Int[1, 12], Gen.Int[1, 99], Gen.Int).ForAll(
            draw =>
            {
                (int count, int size, double alpha) = (draw.Item1, draw.Item2, draw.Item3 / 100.0);
                var random = new Random(draw.Item4);
                Vector<double> Draw() => Vector<double>.Build.Dense(size, _ => (float)random.NextNormal());
                Vector<double>[] rows = [.. Enumerable.Range(0, count).Select(_ => Draw())];
                Vector<double> tilt = Draw();
                Matrix<double> structure = tilt.OuterProduct(tilt) + Matrix<double>.Build.DenseIdentity(size);

                double expected = rows.Select((row, left) =>
                {
                    Vector<double>[] others = [.. rows.Where((_, i) => i != left)];
                    Vector<double> mean = others.Aggregate((a, b) => a + b) / others.Length;
                    Matrix<double> own =
                        others.Select(x => (x - mean).OuterProduct(x - mean)).Aggregate((a, b) => a + b)
                        / others.Length;
                    return LogDensity(row, mean, (1 - alpha) * own + alpha * structure);
                }).Sum();

                var fast = new LeaveOneOut(
                    RowMatrix<double>.FromRows([.. rows.Select(row => row.ToArray())], size).Convert<float>(),
                    RowMatrix<double>.FromRows(structure.ToRowArrays(), size));
                Assert.Equal(expected, fast.LogLikelihood(alpha), 1e-8 * Math.Abs(expected));
            },
            count: 40);

    [Theory]
    [InlineData(Unconstrained, 2)]
    [InlineData(SphericalEqual, 4)]
    [InlineData(SphericalVarying, 3)]
    [InlineData(DiagonalEqual, 3)]
    [InlineData(DiagonalVarying, 2)]
    [InlineData(Equal, 3)]
    public void SimulatedComponentsAndStructureAreRecovered(CovarianceStructure structure, int count)
    {
        ClassMixture[] classes = [.. _trainers.GaussianMixture().Fit(Simulate(structure, count)).Model.Classes];

        Assert.Equal((count, structure), (classes[0].Components.Count, classes[0].Structure));
        Assert.Single(classes[1].Components);
        var best = classes[0].Candidates.MaxBy(c => c.Bic);
        Assert.Equal((count, structure), (best.ComponentCount, best.Structure));
        Assert.All(classes[0].Components, component => Assert.Equal(1.0 / count, component.Weight, 0.06));
    }

    [Theory]
    [InlineData(8, false)]
    [InlineData(12, false)]
    [InlineData(13, true)]
    public void ThePapersSettingsTryAFullCovarianceOnlyWithMoreRowsThanFeatures(int rowsPerClass, bool isTried)
    {
        Spectra rows = Spheres(rowsPerClass, size: 12, seed: 1);

        GaussianMixtureModel model = _trainers.GaussianMixture(GaussianMixtureTrainer.Options.Paper()).Fit(rows).Model;

        Assert.All(model.Classes, mixture => Assert.Equal(
            isTried ? [1, 1] : [],
            mixture.Candidates.Where(c => c.Structure.IsFull()).Select(c => c.ComponentCount)));
    }

    [Fact]
    public void SingularCovariancesWinTheBicUnlessTheyAreSkipped()
    {
        Spectra training = Spheres(12, size: 20, seed: 1), unseen = Spheres(200, size: 20, seed: 2);
        GaussianMixtureTrainer.Options options = GaussianMixtureTrainer.Options.Paper();
        var skipping = _trainers.GaussianMixture(options).Fit(training);
        options.SkipSingularCovariances = false;
        var keeping = _trainers.GaussianMixture(options).Fit(training);

        Assert.All(keeping.Model.Classes, mixture => Assert.True(mixture.Structure.IsFull()));
        Assert.All(skipping.Model.Classes, mixture => Assert.False(mixture.Structure.IsFull()));
        Assert.InRange(skipping.Errors(unseen), 0, keeping.Errors(unseen) - 1);
    }

    [Fact]
    public void AClassWithOnlySingularCandidatesStillTrains()
    {
        Spectra rows = Spectra.Separable([1, 20]);

        var fitted = _trainers.GaussianMixture(GaussianMixtureTrainer.Options.Paper()).Fit(rows);

        Assert.Equal(1, Assert.Single(fitted.Model.Classes[0].Candidates).ComponentCount);
        Assert.Equal(0, fitted.Errors(rows));
    }

    [Fact]
    public void UnitSharpnessGivesThePosteriorsUnderTheGivenPriors()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(
            400, 2, label => [random.NextNormal() + (label == 0 ? 6 * random.Next(2) : 3), random.NextNormal()]);
        var priors = new Dictionary<string, double> { ["0"] = 1, ["1"] = 3 };
        var options = new GaussianMixtureTrainer.Options { ScoreSharpness = 1, GivenPriors = priors };
        var fitted = _trainers.GaussianMixture(options).Fit(rows);

        Assert.Equal([0.25, 0.75], fitted.Model.Classes.Select(c => c.Prior));
        Assert.Equal(2, fitted.Model.Classes[0].Components.Count);
        Assert.All(rows.Rows.Zip(fitted.Transform(rows).Vectors("Score")), pair =>
        {
            double[] joint = [.. fitted.Model.Classes.Select(c => c.Prior * c.Components.Sum(k =>
                k.Weight * Math.Exp(LogDensity(
                    Vector<double>.Build.DenseOfEnumerable(pair.First.Select(x => (double)x)),
                    Vector<double>.Build.DenseOfEnumerable(k.Mean),
                    Matrix<double>.Build.DenseOfRows(k.GetCovariance())))))];
            Assert.Equal(joint[0] / joint.Sum(), pair.Second[0], 1e-4);
        });
    }

    [Theory]
    [InlineData(ClassPriors.Empirical, 0.8)]
    [InlineData(ClassPriors.Equal, 0.5)]
    public void PriorsFollowTheOption(ClassPriors priors, double first) => Assert.Equal(
        first,
        _trainers.GaussianMaximumLikelihood(new GaussianMaximumLikelihoodTrainer.Options { Priors = priors })
            .Fit(Spectra.Separable([16, 4])).Model.Classes[0].Prior,
        1e-12);

    [Fact]
    public void GivenPriorsMustCoverEveryClass()
    {
        var priors = new Dictionary<string, double> { ["0"] = 1 };
        var trainer = _trainers.GaussianMixture(new GaussianMixtureTrainer.Options { GivenPriors = priors });

        var error = Assert.Throws<InvalidOperationException>(() => trainer.Fit(Spectra.Separable([5, 5])));
        Assert.Contains("'1'", error.Message);
    }

    private static double LogDensity(Vector<double> x, Vector<double> mean, Matrix<double> covariance) =>
        -((x - mean) * covariance.Solve(x - mean) + Math.Log(covariance.Determinant())
            + x.Count * Math.Log(Math.Tau)) / 2;

    private static Spectra Spheres(int rowsPerClass, int size, int seed)
    {
        var random = new Random(seed);
        return Spectra.Draw(
            2 * rowsPerClass, 2, label => Enumerable.Range(0, size).Select(_ => 0.8 * label + random.NextNormal()));
    }

    // Class 0 is the mixture, with its means at the corners of a simplex; class 1 is one plain Gaussian.
    private static Spectra Simulate(CovarianceStructure structure, int count)
    {
        var random = new Random(7);
        return Spectra.Draw(2400, 2, label =>
        {
            int component = random.Next(count), shape = structure.IsShared() ? 0 : component;
            double[] z = [.. Enumerable.Range(0, 4).Select(_ => random.NextNormal())];
            return label == 1 ? z : z.Select((value, i) => (i == component ? 25 : 0) +
                value * (structure.IsSpherical() ? 1 + shape : 0.5 + (i + shape) % 3) +
                (structure.IsFull() ? z[(i + 1 + shape) % 4] : 0));
        });
    }
}
