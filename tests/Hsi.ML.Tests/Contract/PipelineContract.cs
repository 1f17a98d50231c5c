using Hsi.ML.Plugin;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Contract;

public sealed class PipelineContract : ContractTests
{
    [Theory, MemberData(nameof(All))]
    public void CrossValidationCountsEveryRowThoughAFoldLacksAClass(string name)
    {
        // The single row of the last class is tested by a model that has never met that class.
        IDataView data = Spectra.Separable([24, 24, 1]).Keyed(ML);
        var folds = ML.MulticlassClassification.CrossValidate(data, Cases.Get(name).CreateClassifier(ML), 2);
        var counts = folds.Select(fold => fold.Metrics.ConfusionMatrix.Counts).ToList();

        Assert.Equal(49, counts.Sum(matrix => matrix.Sum(row => row.Sum())));
        Assert.Equal(48, counts.Sum(matrix => matrix[0][0] + matrix[1][1]));
        Assert.All(folds, fold => Assert.True(double.IsFinite(fold.Metrics.LogLoss)));
    }

    [Theory, MemberData(nameof(All))]
    public void PermutationImportanceWorksBeforeAndAfterLoading(string name)
    {
        EstimatorCase entry = Cases.Get(name);

        // With so few bands each one matters, even to a model whose scores change in steps.
        IDataView data = Spectra.Separable([20, 20, 20], bands: 4).Keyed(ML);
        ITransformer fitted = entry.CreateClassifier(ML).Fit(data);

        double[] changes = Measure(fitted);
        Assert.Equal(changes, Measure(Fitting.Load(fitted.Save())));
        Assert.All(changes, change => Assert.True(double.IsFinite(change)));
        Assert.Contains(changes, change => change != 0);

        double[] Measure(ITransformer model)
        {
            IDataView features = model.Transform(data);
            var last = (ISingleFeaturePredictionTransformer<ClassifierModel>)BlockPipeline.Flatten(model).Last();
            var typed = new MLContext(1).MulticlassClassification
                .PermutationFeatureImportance(last, features, numberOfExamplesToUse: 60);
            var named = new MLContext(1).MulticlassClassification
                .PermutationFeatureImportance(model, features, numberOfExamplesToUse: 60);

            double[] means = [.. typed.Select(slot => slot.LogLoss.Mean)];
            Assert.Equal(means, features.Schema["Features"].SlotNames().Select(slot => named[slot].LogLoss.Mean));
            return means;
        }
    }

    [Theory, MemberData(nameof(All))]
    public void ItChainsBetweenStagesOfMLNet(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        ITransformer model = ML.Transforms.Conversion.MapValueToKey("Label")
            .Append(ML.Transforms.NormalizeMinMax("Features"))
            .AppendCacheCheckpoint(ML)
            .Append(entry.Create(ML))
            .Append(ML.Transforms.NormalizeMeanVariance("Stacked", entry.Output, fixZero: false))
            .Append(ML.MulticlassClassification.Trainers.LbfgsMaximumEntropy(
                new() { FeatureColumnName = "Stacked", NumberOfThreads = 1, MaximumNumberOfIterations = 20 }))
            .Fit(Training.View(ML));

        IDataView scored = Fitting.Load(model.Save()).Transform(Unseen);
        Assert.Equal(1, ML.MulticlassClassification.Evaluate(scored).MicroAccuracy);
    }

    [Theory, MemberData(nameof(All))]
    public void TheSeedReproducesAtAnyThreadCount(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        float[][] Run(int contextSeed, int? seed, int threads) => entry.Apply(
            entry.Create(new MLContext(contextSeed), o => (o.Seed, o.NumberOfThreads) = (seed, threads)).Fit(Training),
            Unseen);

        AssertSame(Run(5, null, 1), Run(5, null, 4));
        AssertSame(Run(5, 9, 1), Run(6, 9, 3));
    }

    [Theory, MemberData(nameof(All))]
    public void AnEstimatorKeepsNoStateAndCopiesItsOptions(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        EstimatorOptions given = null;
        IEstimator<ITransformer> estimator = entry.Create(ML, options => given = options);
        given.CancellationToken = new CancellationToken(canceled: true);
        Spectra fewer = Spectra.Separable([15, 15], seed: 4);

        ITransformer first = estimator.Fit(Training), second = estimator.Fit(fewer);

        AssertSame(entry.Apply(entry.Model, Unseen), entry.Apply(first, Unseen));
        AssertSame(entry.Apply(entry.Fit(fewer), Unseen), entry.Apply(second, Unseen));
        if (entry.IsClassifier)
            Assert.Equal((0, 0), (first.Errors(Training), second.Errors(fewer)));
    }

    [Theory, MemberData(nameof(All))]
    public void ProgressRisesToOne(string name)
    {
        List<double> reports = [];
        Cases.Get(name).Fit(Training, options => options.Progress = new ProgressRelay(reports.Add));

        Assert.Equal(reports.Order(), reports);
        Assert.InRange(reports[0], 0, 1);
        Assert.Equal(1, reports[^1]);
    }

    [Theory, MemberData(nameof(All))]
    public void CancellationStopsAFit(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        Assert.ThrowsAny<OperationCanceledException>(
            () => entry.Fit(Training, options => options.CancellationToken = new CancellationToken(canceled: true)));

        foreach (int threads in new[] { 1, 3 })
        {
            using var source = new CancellationTokenSource();
            var progress = new ProgressRelay(done => (done < 1 ? source : null)?.Cancel());
            Exception error = Record.Exception(() => entry.Fit(
                Training,
                o => (o.CancellationToken, o.Progress, o.NumberOfThreads) = (source.Token, progress, threads)));
            Assert.True(
                source.IsCancellationRequested ? error is OperationCanceledException : error is null, $"{error}");
        }
    }

    [Theory, MemberData(nameof(All))]
    public void EveryNumericOptionRefusesNaNAndNegativeValues(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        foreach (var option in entry.OptionsType.GetProperties().Where(p => p.Name != nameof(EstimatorOptions.Seed)))
        {
            Type type = Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType;
            object[] values = type.IsEnum ? [Enum.ToObject(type, -1)] : Type.GetTypeCode(type) switch
            {
                TypeCode.Int32 => [-1],
                TypeCode.Single => [float.NaN, float.PositiveInfinity, -1f],

                // The one option that is meant to be negative at times.
                TypeCode.Double when option.Name == "MagnificationControl" =>
                    [double.NaN, double.PositiveInfinity, -3.0],
                TypeCode.Double => [double.NaN, double.PositiveInfinity, -1.0],
                _ => [],
            };
            foreach (object value in values)
                AssertRefused(() => entry.Create(ML, options => option.SetValue(options, value)), option.Name);
        }
    }
}
