using Hsi.ML.Tests.Contract;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Plugin;

public sealed class CalibrationTests : ContractTests
{
    [Theory, MemberData(nameof(Classifiers))]
    public void ConfidenceMatchesAccuracyOnOverlappingClasses(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        Spectra unseen = Overlapping(3000, seed: 2);
        ITransformer model = entry.Fit(Overlapping(300, seed: 1));
        double accuracy = 1 - model.Errors(unseen) / 3000.0;

        Assert.InRange(accuracy, 0.55, 0.9);
        Assert.Equal(accuracy, entry.Apply(model, unseen).Average(scores => scores.Max()), 0.07);
    }

    [Fact]
    public void AGivenSharpnessIsThePowerOnInverseSquaredDistances()
    {
        var model = ML.MulticlassClassification.Trainers.MinimumDistance(new() { ScoreSharpness = 1.5f })
            .Fit(new Spectra([[0], [3]], [0, 1]));
        Assert.Equal(8 / 9.0, model.Transform(Spectra.Unlabeled([1f])).Vectors("Score")[0][0], 1e-6);
    }

    [Fact]
    public void RejectionLosesTheStatedShareOfKnownPixels()
    {
        var model = ML.MulticlassClassification.Trainers.MinimumDistance(new() { RejectionThreshold = 0.1 })
            .Fit(Overlapping(1500, seed: 1));
        Assert.Equal(0.1, model.Predict(Overlapping(3000, seed: 2)).Count(key => key == 0) / 3000.0, 0.03);
    }

    private static Spectra Overlapping(int count, int seed)
    {
        var random = new Random(seed);
        return Spectra.Draw(count, 3, label =>
            Enumerable.Range(0, 16).Select(band => 10 + random.NextNormal() + (band / 4 == label ? 0.9 : 0)));
    }
}
