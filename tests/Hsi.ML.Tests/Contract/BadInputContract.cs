using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Contract;

public sealed class BadInputContract : ContractTests
{
    private static readonly Spectra Missing = Spectra.Unlabeled([.. new[] { float.NaN, 1 / 0f, -1 / 0f }
        .Select(bad => Training.Rows[0].Select((value, band) => band == 5 ? bad : value).ToArray())]);

    [Theory, MemberData(nameof(All))]
    public void TinyClassesAmongManyBandsAreKept(string name) =>
        AssertLearns(name, Spectra.Separable([1, 2, 5], bands: 200));

    [Theory, MemberData(nameof(All))]
    public void ConstantAndDuplicatedBandsDoNoHarm(string name) =>
        AssertLearns(name, Training.Map((row, band) => band switch { 2 => 0, 5 => 700, 9 => row[8], _ => row[band] }));

    // Every row then lies exactly on its class's mean, prototypes and subspace.
    [Theory, MemberData(nameof(All))]
    public void DuplicateRowsDoNoHarm(string name) =>
        AssertLearns(name, Training with { Rows = [.. Training.Labels.Select(label => Training.Rows[label])] });

    [Theory, MemberData(nameof(All))]
    public void SixteenBitValuesDoNotOverflow(string name) =>
        AssertLearns(name, Training.Map((row, band) => 65535 - MathF.Round(row[band])));

    [Theory, MemberData(nameof(All))]
    public void FlatSpectraGiveFiniteOutput(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        var flat = Spectra.Unlabeled(new float[Training.Bands], [.. Enumerable.Repeat(65535f, Training.Bands)]);

        AssertFinite(entry.Apply(entry.Model, flat));
        AssertFinite(entry.Apply(entry.Fit(Training.Concat(flat)), Training.Concat(flat)));
        AssertFinite(entry.Apply(entry.Fit(Training.Map((_, _) => 0)), Training.Concat(flat)));
    }

    [Theory, MemberData(nameof(All))]
    public void OneToThreeBandsWorkOrAreClearlyRefused(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        for (int bands = 1; bands <= 3; bands++)
        {
            Spectra rows = Spectra.Separable([8, 8, 8], bands);
            if (bands < entry.MinimumBands)
                AssertRefused(() => entry.Fit(rows), $"{bands}");
            else
                AssertFinite(entry.Apply(Fitting.Load(entry.Fit(rows).Save()), rows));
        }
    }

    [Theory, MemberData(nameof(Supervised))]
    public void OneClassIsRefused(string name) =>
        AssertRefused(() => Cases.Get(name).Fit(Spectra.Separable([9])), "'Label'", "two classes");

    [Theory, MemberData(nameof(Learners))]
    public void NoRowsAreRefused(string name)
    {
        IEstimator<ITransformer> estimator = Cases.Get(name).Create(ML);
        IDataView empty = ML.Data.SkipRows(Training.Keyed(ML), Training.Rows.Length);
        AssertRefused(() => estimator.Fit(empty), "no training rows", "'Features'");
        AssertRefused(() => estimator.Fit(Missing), "no training rows", "'Features'");
    }

    [Theory, MemberData(nameof(Learners))]
    public void TrainingRowsThatAreNotFiniteAreLeftOutAndLogged(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        List<string> log = CaptureLog();
        ITransformer model = entry.Create(ML).Fit(Missing.Concat(Training));

        AssertSame(entry.Apply(entry.Model, Unseen), entry.Apply(model, Unseen));
        Assert.Contains(log, line => line.Contains("Left out 3 training rows"));
    }

    [Theory, MemberData(nameof(Supervised))]
    public void TrainingRowsWithNoLabelAreLeftOutAndLogged(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        IEstimator<ITransformer> estimator = entry.Create(ML);
        List<string> log = CaptureLog();
        ITransformer keys = ML.Transforms.Conversion.MapValueToKey("Label").Fit(Training.View(ML));
        ITransformer model = estimator.Fit(keys.Transform(Training.Concat(new Spectra(Unseen.Rows[..2], [8, 9]))));

        AssertSame(entry.Apply(entry.Model, Unseen), entry.Apply(model, Unseen));
        Assert.Contains(log, line => line.Contains("Left out 2 training rows"));
    }

    [Theory, MemberData(nameof(All))]
    public void RowsThatAreNotFiniteStayMissingAndSpareTheirNeighbours(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        float[][] output = entry.Apply(entry.Model, Missing.Concat(Unseen));

        Assert.All(output[..3], row => Assert.Contains(row, value => !float.IsFinite(value)));
        AssertSame(entry.Apply(entry.Model, Unseen), output[3..]);
        if (!entry.IsTransform)
            Assert.Equal([0u, 0u, 0u], entry.Model.Predict(Missing));
    }

    private static void AssertLearns(string name, Spectra rows)
    {
        EstimatorCase entry = Cases.Get(name);
        ITransformer model = Fitting.Load(entry.Fit(rows).Save());
        AssertFinite(entry.Apply(model, rows));
        if (entry.IsClassifier)
            Assert.Equal(rows.Keys, model.Predict(rows));
    }
}
