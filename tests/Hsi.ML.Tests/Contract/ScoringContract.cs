using Hsi.ML.Plugin;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Contract;

public sealed class ScoringContract : ContractTests
{
    [Theory, MemberData(nameof(All))]
    public async Task ACursorSetAgreesWithOneCursor(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        IDataView output = entry.Model.Transform(ML.Data.Cache(Unseen.View(ML), "Id", "Features"));
        DataViewRowCursor[] cursors = output.GetRowCursorSet([output.Schema["Id"], output.Schema[entry.Output]], 3);
        float[][] rows = new float[Unseen.Rows.Length][];
        await Task.WhenAll(cursors.Select(cursor => OnOwnThread(() =>
        {
            using (cursor)
            {
                var getId = cursor.GetGetter<int>(output.Schema["Id"]);
                var getVector = cursor.GetGetter<VBuffer<float>>(output.Schema[entry.Output]);
                (int id, VBuffer<float> vector) = (0, default);
                while (cursor.MoveNext())
                {
                    getId(ref id);
                    getVector(ref vector);
                    rows[id] = [.. vector.DenseValues()];
                }
            }
        })));

        Assert.True(cursors.Length > 1);
        AssertSame(entry.Apply(entry.Model, Unseen), rows);
    }

    [Theory, MemberData(nameof(All))]
    public async Task EightEnginesOnOneModelAgreeWithACursor(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        float[][] expected = entry.Apply(entry.Model, Unseen);
        var model = entry.Model.Append(ML.Transforms.CopyColumns(nameof(Result.Values), entry.Output)
            .Fit(entry.Model.Transform(Unseen)));
        var engines = Enumerable.Range(0, 8).Select(_ => ML.Model.CreatePredictionEngine<Pixel<int>, Result>(
            model, inputSchemaDefinition: Unseen.Definition<int>())).ToList();
        Pixel<int>[] pixels = Unseen.Pixels(label => label);
        using var start = new Barrier(engines.Count);

        await Task.WhenAll(engines.Select(engine => OnOwnThread(() =>
        {
            using (engine)
            {
                start.SignalAndWait();
                for (int pass = 0; pass < 5; pass++)
                    AssertSame(expected, pixels.Select(pixel => engine.Predict(pixel).Values));
            }
        })));
    }

    [Theory, MemberData(nameof(All))]
    public void BlocksAgreeWithACursor(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        float[][] expected = entry.Apply(entry.Model, Unseen);
        int size = expected[0].Length;
        float[] actual = new float[expected.Length * size];

        BlockPipeline.TryCreate(entry.Model, "Features", entry.Output).CreateFunction(size)(Flat(Unseen), actual);

        AssertSame(expected, [actual]);
    }

    [Theory, MemberData(nameof(All))]
    public void ScoringAllocatesNothingPerRow(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        IDataView output = entry.Model.Transform(Unseen);
        using DataViewRowCursor cursor = output.GetRowCursor([output.Schema[entry.Output]]);
        var getter = cursor.GetGetter<VBuffer<float>>(output.Schema[entry.Output]);
        VBuffer<float> vector = default;
        cursor.MoveNext();
        getter(ref vector);
        var scoreBlocks = BlockPipeline.TryCreate(entry.Model, "Features", entry.Output).CreateFunction(vector.Length);
        float[] pixels = Flat(Unseen), scores = new float[Unseen.Rows.Length * vector.Length];
        scoreBlocks(pixels, scores);

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int row = 1; row < Unseen.Rows.Length && cursor.MoveNext(); row++)
            getter(ref vector);
        scoreBlocks(pixels, scores);

        // The smallest object takes 24 bytes.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 12 * Unseen.Rows.Length);
    }

    [Theory, MemberData(nameof(All))]
    public void SparseEqualsDense(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        var random = new Random(3);
        Spectra dense = Training.Map((row, band) => random.Next(8) == 0 ? 0 : row[band]);
        Spectra sparse = dense with { IsSparse = true };

        AssertSame(entry.Apply(entry.Fit(dense), dense), entry.Apply(entry.Fit(sparse), sparse));
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void ScoresAreProbabilitiesAndTheLargestIsPredicted(string name)
    {
        EstimatorCase entry = Cases.Get(name);

        // Mixtures of two classes give scores that are not all 0 or 1.
        Spectra rows = Unseen.Concat(Unseen.Map((row, band) => (row[band] + Training.Rows[0][band]) / 2));
        float[][] scores = entry.Apply(entry.Model, rows);
        uint[] predicted = entry.Model.Predict(rows);

        Assert.All(scores, row => Assert.Equal(1, row.Sum(), 1e-5));
        Assert.All(scores, row => Assert.True(row.Min() >= 0));
        Assert.Equal(scores.Select(row => (uint)Array.IndexOf(row, row.Max()) + 1), predicted);
        Assert.Equal(Unseen.Keys, predicted[..Unseen.Rows.Length]);
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void LabelsKeepTheirValues(string name)
    {
        int[] ids = [7, 2, 11];
        ITransformer model = Check(ids);
        Check(["wood", "a, {b}", "hay"]);

        Scene scene = Scene.FromPixels(Flat(Unseen), 1, Unseen.Rows.Length, Unseen.Bands);
        ClassMap map = ML.MulticlassClassification.ClassifyScene(model, scene);
        Assert.Equal(Unseen.Labels.Select(label => ids[label]), map.Ids.ToArray());

        ITransformer Check<T>(T[] labels)
        {
            ITransformer loaded = Fitting.Load(ML.Transforms.Conversion.MapValueToKey("Label")
                .Append(Cases.Get(name).Create(ML))
                .Append(ML.Transforms.Conversion.MapKeyToValue("PredictedLabel"))
                .Fit(Training.View(ML, label => labels[label])).Save());
            IDataView output = loaded.Transform(Unseen.View(ML, label => labels[label]));

            Assert.Equal(labels.Select(label => $"{label}"), output.Schema["Score"].SlotNames());
            Assert.Equal(Unseen.Labels.Select(label => labels[label]), output.GetColumn<T>("PredictedLabel"));
            return loaded;
        }
    }

    [Theory, MemberData(nameof(Classifiers))]
    public void APixelUnlikeEveryClassIsRejectedOnlyOnRequest(string name)
    {
        EstimatorCase entry = Cases.Get(name);
        var stranger = Spectra.Unlabeled([.. Enumerable.Range(0, Training.Bands).Select(band => band % 2 * 3000f)]);
        ITransformer model = Fitting.Load(
            entry.Fit(Unseen, options => ((TrainerOptions)options).RejectionThreshold = 0.02).Save());

        Assert.NotEqual(0u, entry.Model.Predict(stranger)[0]);
        Assert.Equal(0u, model.Predict(stranger)[0]);
        Assert.InRange(model.Errors(Training), 0, Training.Rows.Length / 10);
    }

    private static float[] Flat(Spectra spectra) => [.. spectra.Rows.SelectMany(row => row)];

    private static Task OnOwnThread(Action work) => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);

    private sealed class Result
    {
        public float[] Values { get; set; }
    }
}
