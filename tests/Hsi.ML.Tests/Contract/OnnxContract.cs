using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Contract;

public sealed class OnnxContract : ContractTests
{
    // Mixtures of two classes give scores that are not all 0 or 1.
    private static readonly Spectra Varied = Unseen
        .Concat(Unseen.Map((row, band) => (row[band] + Training.Rows[0][band]) / 2))
        .Concat(Spectra.Unlabeled(Spoil(0, float.NaN), Spoil(7, float.PositiveInfinity), Spoil(15, float.NaN)))
        .Concat(Training);

    [Theory, MemberData(nameof(All))]
    public void TheGraphGivesTheSameValuesAndMissingRows(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        OnnxRun.AssertAgrees(entry.Model, Varied.View(ML), Varied.Rows, entry.Output);
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void BrightSpectraOfCloseClassesKeepTheirPrecision(string name)
    {
        var random = new Random(4);
        Spectra Draw() => Spectra.Draw(120, 3, label =>
        {
            double light = 0.8 + 0.4 * random.NextDouble();
            return Enumerable.Range(0, 24).Select(band =>
                light * (5000 + 2000 * Math.Sin(band / 5.0) + 8 * Math.Sin(band + label)) + 30 * random.NextDouble());
        });

        ITransformer model = Cases.Get(name).Fit(Draw());
        Spectra rows = Draw();
        OnnxRun.AssertAgrees(model, rows.View(ML), rows.Rows);
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void TheGraphRejectsTheSameRows(string name)
    {
        ITransformer model = Cases.Get(name).Fit(
            Spectra.Separable([40, 40, 40], seed: 5), options => ((TrainerOptions)options).RejectionThreshold = 0.05);

        Assert.InRange(model.Predict(Varied).Count(key => key == 0), 10, Varied.Rows.Length - 10);
        OnnxRun.AssertAgrees(model, Varied.View(ML), Varied.Rows);
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void AClassWithoutTrainingRowsIsNeverPredicted(string name)
    {
        IDataView others = ML.Data.FilterByCustomPredicate<Numbered>(Training.Keyed(ML), row => row.Id % 3 == 0);
        ITransformer model = Cases.Get(name).Create(ML).Fit(others);

        OnnxRun.AssertAgrees(model, Varied.View(ML), Varied.Rows);
        byte[] graph = OnnxRun.Export(model, Varied.View(ML));
        Assert.DoesNotContain(1u, OnnxRun.Column<uint>(graph, Varied.Rows, "PredictedLabel"));
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void ItExportsBetweenMLNetsOwnStages(string name)
    {
        string[] names = ["wood", "grass", "hay"];
        ITransformer model = ML.Transforms.Conversion.MapValueToKey("Label")
            .Append(ML.Transforms.NormalizeMeanVariance("Features"))
            .Append(Cases.Get(name).Create(ML))
            .Append(ML.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
            .Fit(Training.View(ML, label => names[label]));
        IDataView data = Unseen.View(ML, label => names[label]);

        OnnxRun.AssertAgrees(model, data, Unseen.Rows);
        Assert.Equal(
            model.Transform(data).GetColumn<string>("PredictedLabel"),
            OnnxRun.Column<string>(OnnxRun.Export(model, data), Unseen.Rows, "PredictedLabel"));
    }

    private static float[] Spoil(int spoilt, float value) =>
        [.. Unseen.Rows[0].Select((old, band) => band == spoilt ? value : old)];

    private sealed class Numbered
    {
        public int Id { get; set; }
    }
}
