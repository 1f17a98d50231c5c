using Hsi.ML.Evaluation;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Scenes;
using Hsi.ML.Trainers;
using Hsi.ML.Transforms;
using Microsoft.ML;
using static Microsoft.ML.Transforms.ValueToKeyMappingEstimator;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>ALSM by normalisation, dimension, fidelity, rates and training size (the paper's section 4).</summary>
internal sealed class SubspaceStudy(Bench bench)
{
    private const string Best = "91.79% (167)";

    // The paper drops bands 1-3, 103-109, 149-164 and 218-220 of 220. The 200-band scene still has nine of those.
    private const string BandsLeftToDrop = "1-3,103,104,144,145,199,200";

    // A run that diverges is slow and would go on to 1,000 iterations. The paper's best run ends at 167.
    private const int IterationLimit = 250;

    // The paper's table 6.
    private static readonly (int Dimension, double Rate, string Published)[] BestRates =
    [
        (5, 0.45, "91.28% (553)"),
        (6, 0.42, "91.52% (97)"),
        (7, 0.54, Best),
        (8, 0.75, "90.01% (33)"),
        (9, 0.63, "90.54% (41)"),
    ];

    // The paper's table 3 and figure 1.
    private static readonly (double Fidelity, string Published)[] Fidelities =
        [(0.99985, "4.94 (502)"), (0.99987, "6.56: 89.25%"), (0.99993, "17.63 (58)")];

    private static readonly double[] Rates = [0.12, 0.3, 0.54, 0.9];
    private static readonly double[] Betas = [0.35, 0.45, 0.55];

    // Several tables share a run.
    private readonly Dictionary<Setting, Trial<SubspaceModel>> _trials = [];

    public static void Run(Bench bench) => new SubspaceStudy(bench).RunAll();

    private void RunAll()
    {
        Scene scene = bench.Scene.Bands == 200
            ? Scene.Open(
                bench.Scene.Files[0], new SceneOptions { ExcludedBands = SceneOptions.ParseBands(BandsLeftToDrop) })
            : bench.Scene;
        IDataView pixels = bench.ML.Data.LoadLabeledPixels(scene, bench.Truth);
        IDataView keyed = bench.ML.Transforms.Conversion
            .MapValueToKey("Label", keyOrdinality: KeyOrdinality.ByValue).Fit(pixels).Transform(pixels);
        DataSplit raw = bench.Split(bench.ML.Data.Cache(keyed), 0.5);
        DataSplit scaled = bench.Normalize(raw, scaleByNoise: true);
        DataSplit centred = bench.Normalize(raw, scaleByNoise: false, zeroMean: true);
        DataSplit scaledAndCentred = bench.Normalize(raw, scaleByNoise: true, zeroMean: true);

        ResultTable table = bench.Table(
            "ALSM by normalisation",
            "Input",
            $"Trained on half: {scene.UsedBands.Count} bands, no back-off and up to {IterationLimit} iterations.",
            "A run that leaves training errors shows its best iterate. Published is overall accuracy (iterations).",
            "Unit length has dimension 7 and rate 0.54; zero mean has 5 and 0.3. Noise scaling is not in the paper.");
        Record(table, "Unit length, as printed", new(bench.Normalize(raw, scaleByNoise: false), 7, 0.54, 0.54), Best);
        Record(table, "Zero mean, as printed", new(centred, 5, 0.3, 0.3), "89.91%");
        Record(table, "Noise, unit length", new(scaled, 7, 0.54, 0.54), Best);
        Record(table, "Noise, zero mean", new(scaledAndCentred, 5, 0.3, 0.3), "89.91%");

        VaryDimension(scaled);
        VaryFidelity(centred, scaledAndCentred);
        VaryRate(scaled);
        VaryBeta(scaled);
        HalveTraining(raw);
        bench.Figure("alsm-learning-curve.png", () => DrawLearningCurve(new(scaled, 7, 0.54, 0.54)));
        bench.Map("alsm-map.png", () => Classify(scene, raw.TrainSet));
    }

    private void VaryDimension(DataSplit split)
    {
        ResultTable table = bench.Table(
            "ALSM by dimension", "Dimension, rate", "Noise, unit length; each at the rate that the paper found best.");
        var points = new List<(double, double)>();
        foreach ((int dimension, double rate, string published) in BestRates)
        {
            double accuracy = Record(table, $"{dimension}, {rate}", new(split, dimension, rate, rate), published);
            points.Add((dimension, 100 * accuracy));
        }

        bench.Figure(
            "alsm-by-dimension.png", () => Charts.Lines("Dimension", "Overall accuracy (%)", ("ALSM", points)));
    }

    private void VaryFidelity(DataSplit asPrinted, DataSplit scaled)
    {
        ResultTable table = bench.Table(
            "ALSM with dimensions by fidelity",
            "Fidelity",
            "Noise, zero mean, at rate 0.3. As printed is the mean dimension without noise scaling.",
            "Published is the mean dimension, with overall accuracy or (iterations).");
        foreach ((double fidelity, string published) in Fidelities)
        {
            var setting = new Setting(scaled, Dimension: null, 0.3, 0.3) { Fidelity = fidelity };
            SubspaceModel unscaled = Test(setting with { Split = asPrinted, Iterations = 0 }).Model;
            table.Add($"{fidelity}", "As printed", unscaled.Dimensions.Average(), ValueKind.Number);
            table.Add($"{fidelity}", "Dimension", Test(setting).Model.Dimensions.Average(), ValueKind.Number);
            Record(table, $"{fidelity}", setting, published);
        }
    }

    private void VaryRate(DataSplit split)
    {
        ResultTable table = bench.Table("ALSM by rate", "Rate", "Noise, unit length, dimension 7.");
        var points = new List<(double, double)>();
        foreach (double rate in Rates)
            points.Add((rate, 100 * Record(table, $"{rate}", new(split, 7, rate, rate))));
        bench.Figure("alsm-by-rate.png", () => Charts.Lines("Rate", "Overall accuracy (%)", ("Dimension 7", points)));
    }

    private void VaryBeta(DataSplit split)
    {
        ResultTable table = bench.Table(
            "ALSM with unequal rates",
            "Beta",
            "Noise, unit length, dimension 6, alpha 0.45. The paper's runs converge for beta from 0.35 to 0.47.");
        foreach (double beta in Betas)
            Record(table, $"{beta}", new(split, 6, 0.45, beta));
    }

    private void HalveTraining(DataSplit raw)
    {
        DataSplit fewer = bench.Normalize(
            new DataSplit(bench.Split(raw.TrainSet, 0.5).TrainSet, raw.TestSet), scaleByNoise: true);
        ResultTable table = bench.Table(
            "ALSM on half of the training pixels", "Dimension, rate", "Noise, unit length; the same test pixels.");
        Record(table, "4, 0.51", new(fewer, 4, 0.51, 0.51), "89.50% (141)");
        Record(table, "7, 0.72", new(fewer, 7, 0.72, 0.72), "88.68% (27)");
    }

    /// <returns>The overall accuracy.</returns>
    private double Record(ResultTable table, string row, Setting setting, string? published = null)
    {
        Trial<SubspaceModel> trial = Test(setting);
        AccuracyAssessment accuracy = trial.Accuracy;
        table.Add(row, "Overall", accuracy.OverallAccuracy, ValueKind.Percent);
        table.Add(row, "Average", accuracy.AverageAccuracy, ValueKind.Percent);
        table.Add(row, "Iterations", trial.Model.History.Count - 1, ValueKind.Count);
        table.Add(row, "Train errors", trial.Model.BestIteration!.Value.Errors, ValueKind.Count);
        if (published is not null)
            table.AddText(row, "Published", published);
        return accuracy.OverallAccuracy;
    }

    private Trial<SubspaceModel> Test(Setting setting)
    {
        if (_trials.TryGetValue(setting, out Trial<SubspaceModel>? known))
            return known;

        AlsmTrainer.Options options = AlsmTrainer.Options.Paper();
        options.Dimension = setting.Dimension;
        options.Fidelity = setting.Fidelity;
        options.Alpha = setting.Alpha;
        options.Beta = setting.Beta;
        options.MaximumNumberOfIterations = setting.Iterations;
        string size = setting.Dimension is null ? $"fidelity {setting.Fidelity}" : $"dimension {setting.Dimension}";
        _trials[setting] = bench.Test(
            $"ALSM, {size}, rates {setting.Alpha} and {setting.Beta}", setting.Split, bench.Trainers.Alsm, options);
        return _trials[setting];
    }

    // The trainer never sees test pixels, so each test point is a fit that is stopped early.
    private byte[] DrawLearningCurve(Setting setting)
    {
        Trial<SubspaceModel> whole = Test(setting);
        int last = whole.Model.History.Count - 1;
        int[] stops = [0, last / 16, last / 8, last / 4, last / 2];
        IEnumerable<(double, double)> test = stops.Distinct()
            .Select(stop => ((double)stop, 100 * Test(setting with { Iterations = stop }).Accuracy.OverallAccuracy))
            .Append((last, 100 * whole.Accuracy.OverallAccuracy));
        IEnumerable<(double, double)> training =
            whole.Model.History.Select((iteration, index) => ((double)index, 100 * (1 - iteration.Loss)));
        return Charts.Lines("Iteration", "Overall accuracy (%)", ("Training", training), ("Test", test));
    }

    private ClassMap Classify(Scene scene, IDataView training)
    {
        ITransformer model = bench.ML.Transforms.ScaleByNoise(bench.Configure(new NoiseScalingEstimator.Options()))
            .Append(bench.ML.Transforms.NormalizeUnitLength("Features"))
            .Append(bench.Trainers.Alsm(bench.Configure(AlsmTrainer.Options.Paper())))
            .Fit(training);
        return bench.ML.MulticlassClassification.ClassifyScene(
            model,
            scene,
            new ClassifySceneOptions { Legend = bench.Truth.Legend, CancellationToken = bench.CancellationToken });
    }

    private sealed record Setting(DataSplit Split, int? Dimension, double Alpha, double Beta)
    {
        public double? Fidelity { get; init; }

        public int Iterations { get; init; } = IterationLimit;
    }
}
