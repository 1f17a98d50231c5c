using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using Hsi.ML.Trainers;
using Microsoft.ML;
using static Hsi.ML.Tests.Numerics.Matrices;

namespace Hsi.ML.Tests.Trainers;

public sealed class LvqTests
{
    private readonly MulticlassClassificationCatalog.MulticlassClassificationTrainers _trainers =
        new MLContext(0).MulticlassClassification.Trainers;

    [Theory]
    [InlineData(1, 3)]
    [InlineData(4, 19)]
    public void AStepFollowsTheGradientOfTheCost(float tau, int size)
    {
        // The rows are the sample, its own prototype, the rival and the relevances.
        RowMatrix<float> state = Uniform<float>(4, size, new Random(size));
        for (int k = 0; k < size; k++)
            state[3, k] = 2f * (k + 1) / (size * (size + 1));
        RowMatrix<double> at = state.Convert<double>();
        double Distance(int row) => Sum(size, k => at[3, k] * Math.Pow(at[0, k] - at[row, k], 2));
        double Cost() => 1 / (1 + Math.Exp(-tau * (Distance(1) - Distance(2)) / (Distance(1) + Distance(2))));
        double[] Descend(int row, double rate) => [.. Enumerable.Range(0, size).Select(k =>
        {
            double value = at[row, k];
            at[row, k] = value + 1e-6;
            double above = Cost();
            at[row, k] = value - 1e-6;
            double slope = (above - Cost()) / 2e-6;
            at[row, k] = value;

            // The step leaves τ to the learning rates.
            return value - rate * slope / tau;
        })];

        LvqStep.Apply(
            state.Slice(0, 1),
            state.Slice(1, 1),
            state.Slice(2, 1),
            state.Slice(3, 1),
            LvqStep.Factors((float)Distance(1), (float)Distance(2), tau),
            (0.3f, 0.2f, 0.005f));

        double[] relevances = Descend(3, 0.005);
        double[][] expected = [Descend(1, 0.3), Descend(2, 0.2), [.. relevances.Select(r => r / relevances.Sum())]];
        foreach ((int row, int k) in Cells(3, size))
            Assert.Equal(expected[row][k], state[row + 1, k], 2e-7);
    }

    [Fact]
    public void TwoPrototypesPerClassSolveXor()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(120, 2, label =>
        {
            int side = random.Next(2);
            return [side + 0.08 * random.NextNormal(), (side ^ label) + 0.08 * random.NextNormal()];
        });

        Assert.Equal(0, _trainers.Glvq(prototypesPerClass: 2).Fit(rows).Errors(rows));
        Assert.Equal(0, _trainers.Grlvq(prototypesPerClass: 2).Fit(rows).Errors(rows));
        Assert.Equal(0, _trainers.Grlvqi(prototypesPerClass: 2).Fit(rows).Errors(rows));
    }

    [Fact]
    public void RelevancesFindThePlantedFeatures()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(400, 4, label => Enumerable.Range(0, 12)
            .Select(band => random.NextNormal() + band switch { 3 => 4 * (label % 2), 8 => 4 * (label / 2), _ => 0 }));

        foreach (LvqModel model in new[] { _trainers.Grlvq().Fit(rows).Model, _trainers.Grlvqi().Fit(rows).Model })
        {
            float noise = model.Relevances.Where((_, band) => band is not (3 or 8)).Max();
            Assert.InRange(Math.Min(model.Relevances[3], model.Relevances[8]), 2 * noise, 1);
            Assert.Equal(1, model.Relevances.Sum(), 1e-4);
        }

        Assert.Single(_trainers.Glvq().Fit(rows).Model.Relevances.Distinct());
    }

    [Fact]
    public void TheConscienceLeavesNoPrototypeUnused()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(300, 2, label => [2 * label + random.NextDouble(), random.NextDouble()]);
        int Unused(bool conscience)
        {
            // The paper's start and units, with a conscience of the size of these distances.
            var options = GrlvqiTrainer.Options.Paper();
            options.Schedule = [new(30_000, 0.025f, 0.025f, 0, ConscienceStrength: 0.5f, ConscienceRate: 0.01f)];
            (options.UseConscience, options.ScoreSharpness) = (conscience, 1);
            return _trainers.Grlvqi(options).Fit(rows).Model.Prototypes.Count(prototype => prototype.Wins == 0);
        }

        Assert.NotEqual(0, Unused(conscience: false));
        Assert.Equal(0, Unused(conscience: true));
        Assert.DoesNotContain(_trainers.Grlvqi().Fit(rows).Model.Prototypes, prototype => prototype.Wins == 0);
    }

    [Theory]
    [InlineData(0.30f, false)]
    [InlineData(0.41f, true)]
    [InlineData(0.59f, true)]
    [InlineData(0.61f, false)]
    public void Lvq21MovesBothPrototypesOnlyInsideTheWindow(float x, bool inside)
    {
        // Between prototypes at 0 and 1, a window of 0.2 runs from 0.4 to 0.6.
        var state = new RowMatrix<float>(4, 3);
        state[0].Fill(x);
        state[2].Fill(1);
        state[3].Fill(1f / 3);

        var factors = LvqStep.WindowFactors(x * x, (1 - x) * (1 - x), window: 0.2f, featureCount: 3);
        LvqStep.Apply(
            state.Slice(0, 1), state.Slice(1, 1), state.Slice(2, 1), state.Slice(3, 1), factors, (0.1f, 0.2f, 0));

        Assert.Equal(inside ? 0.1 * x : 0, state[1, 2], 1e-6);
        Assert.Equal(inside ? 1 + 0.2 * (1 - x) : 1, state[2, 2], 1e-6);
    }

    [Fact]
    public void Lvq21MovesTheBorderTowardsTheNarrowerClass()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(600, 2, label => [label == 0 ? random.NextDouble() : 1 + 3 * random.NextDouble()]);
        int Errors(LvqStage[] schedule) => _trainers
            .Lvq21(new Lvq21Trainer.Options { PrototypesPerClass = 1, Schedule = schedule }).Fit(rows).Errors(rows);

        Assert.InRange(Errors(schedule: null), 0, Errors([new(1, 0, 0, 0, 0, 0)]) / 3);
    }

    [Fact]
    public void TheUnweightedConscienceLetsPrototypesSpecialise()
    {
        // Each class has two clusters. Weighted distances are below 1, so against γ = 2 its prototypes take turns.
        var random = new Random(1);
        Spectra rows = Spectra.Draw(200, 2, label =>
        {
            int side = random.Next(2);
            return Enumerable.Range(0, 40).Select(k => (k < 20 ? side : side ^ label) + 0.05 * random.NextNormal());
        });
        int Errors(ConscienceDistance distance)
        {
            var options = GrlvqiTrainer.Options.Paper();
            options.PrototypesPerClass = 2;
            options.Schedule = [new(20_000, 0.025f, 0.025f, 0, 2, 0.35f)];
            options.ConscienceDistance = distance;
            options.ScoreSharpness = 1;
            return _trainers.Grlvqi(options).Fit(rows).Errors(rows);
        }

        Assert.Equal(0, Errors(GrlvqiTrainer.Options.Paper().ConscienceDistance));
        Assert.NotEqual(0, Errors(ConscienceDistance.Weighted));
    }

    [Fact]
    public void TheConditionalUpdateNeverPushesForARowThatIsClassifiedRightly()
    {
        // The conscience often picks the prototype of the class's far cluster, which is further than the rival.
        var random = new Random(1);
        Spectra rows = Spectra.Draw(80, 2, label => [10 * random.Next(2) + label + 0.01 * random.NextNormal()]);
        float[] Positions(float rivalRate) => [.. _trainers.Grlvqi(new GrlvqiTrainer.Options
        {
            PrototypesPerClass = 2,
            UseConditionalUpdate = true,
            ScaleScheduleToData = false,
            Schedule = [new(500, 0, rivalRate, 0, ConscienceStrength: 100, ConscienceRate: 0.3f)],
            ScoreSharpness = 1,
            Seed = 1,
        }).Fit(rows).Model.Prototypes.Select(prototype => prototype.Values[0])];

        Assert.Equal(Positions(rivalRate: 0), Positions(rivalRate: 1));
    }

    [Fact]
    public void TauMovesToItsFinalValue()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(80, 2, label => [label + random.NextDouble() / 2, random.NextDouble()]);
        float[][] Path(float? last) => [.. _trainers
            .Grlvq(new GrlvqTrainer.Options { Tau = 1, FinalTau = last, KeepSnapshots = true, Seed = 1 })
            .Fit(rows).GetSnapshots().Select(fitted => fitted.Model.Prototypes[0].Values.ToArray())];

        float[][] constant = Path(null), growing = Path(1e6f);

        // At so large a τ no row is near enough to a border to move anything.
        Assert.Equal(constant, Path(1));
        Assert.NotEqual(constant[^2], constant[^1]);
        Assert.NotEqual(growing[0], growing[1]);
        Assert.Equal(growing[^2], growing[^1]);
    }

    [Fact]
    public void SnapshotsFollowTheHistoryAndChangeNothing()
    {
        Spectra rows = Spectra.Separable([20, 20, 20]);
        SpectralPredictionTransformer<LvqModel> Fit(bool keep) => _trainers
            .Grlvq(new GrlvqTrainer.Options { Start = PrototypeStart.Centre, KeepSnapshots = keep, Seed = 1 })
            .Fit(rows);
        SpectralPredictionTransformer<LvqModel> plain = Fit(keep: false);

        var snapshots = Fit(keep: true).GetSnapshots();

        Assert.Equal(plain.Model.History, snapshots.Select(fitted => fitted.Model.History[^1]));
        Assert.Equal(plain.Model.Relevances, snapshots[^1].Model.Relevances);
        Assert.NotEqual(plain.Model.Prototypes[0].Values, snapshots[0].Model.Prototypes[0].Values);
        Assert.Equal(plain.Errors(rows), snapshots[^1].Errors(rows));
        Assert.Contains("KeepSnapshots", Assert.Throws<InvalidOperationException>(plain.GetSnapshots).Message);
    }

    [Fact]
    public void TheDefaultConscienceRescuesACentreStart() => Assert.DoesNotContain(
        _trainers.Grlvqi(new GrlvqiTrainer.Options { Start = PrototypeStart.Centre, PrototypesPerClass = 5 })
            .Fit(Spectra.Separable([60, 60, 60])).Model.Prototypes,
        prototype => prototype.Wins == 0);

    [Fact]
    public void PrototypeCountsGoByLabelAndNeverExceedTheRows()
    {
        Spectra rows = Spectra.Separable([10, 10, 2]);
        LvqModel Fit(string label) => _trainers.Glvq(new GlvqTrainer.Options
        {
            PrototypesPerClass = 3,
            PrototypeCounts = new Dictionary<string, int> { [label] = 5 },
        }).Fit(rows).Model;

        Assert.Equal([3, 5, 2], Fit("1").Prototypes.CountBy(p => p.ClassIndex).Select(pair => pair.Value));
        Assert.Contains("'oats'", Assert.Throws<InvalidOperationException>(() => Fit("oats")).Message);
    }

    [Fact]
    public void BadSchedulesAndCountsAreRefused()
    {
        GlvqTrainer.Options[] faults =
        [
            new() { Schedule = [] },
            new() { Schedule = [new(0, 0.1f, 0.1f, 0, 0, 0)] },
            new() { Schedule = [new(9, float.NaN, 0.1f, 0, 0, 0)] },
            new() { Schedule = [new(9, 0.1f, 0.1f, 0, 0, 2)] },
            new() { PrototypeCounts = new Dictionary<string, int> { ["0"] = 0 } },
        ];
        Assert.All(faults, options => Assert.Throws<ArgumentOutOfRangeException>(() => _trainers.Glvq(options)));
    }
}
