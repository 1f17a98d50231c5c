using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Scenes;

public sealed class SceneLoadingTests : IDisposable
{
    private readonly MLContext _ml = new(seed: 0);
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("wavelength = {547.61, 9, 700, 700.01}", "547.6 nm|700.0 nm (band 3)|700.0 nm (band 4)")]
    [InlineData("", "Band 1|Band 3|Band 4")]
    public void SlotsAreNamedUniquely(string fields, string expected)
    {
        string path = EnviFixture.WriteLine(_folder, 4, new float[4], "bbl = {1, 0, 1, 1}\n" + fields);
        IDataView data = _ml.Data.LoadScene(path);
        VBuffer<ReadOnlyMemory<char>> names = default;
        data.Schema["Features"].GetSlotNames(ref names);
        Assert.Equal(expected, string.Join('|', names.DenseValues()));
    }

    [Fact]
    public void ACursorSetSharesOutTheLabelledPixels()
    {
        const int Lines = 50, Samples = 100, Bands = 400;
        float[] values = [.. Enumerable.Range(0, Lines * Samples * Bands).Select(i => (float)(i / Bands))];
        int[] ids = [.. Enumerable.Range(0, Lines * Samples).Select(pixel => pixel % 3)];
        IDataView data = _ml.Data.LoadLabeledPixels(
            Scene.FromPixels(values, Lines, Samples, Bands), new ClassMap(ids, Lines, Samples));

        DataViewRowCursor[] cursors = data.GetRowCursorSet(data.Schema, 3);
        List<(long Batch, int Pixel)> rows = [];
        (VBuffer<float> spectrum, DataViewRowId id) = (default, default);
        foreach (DataViewRowCursor cursor in cursors)
        {
            while (cursor.MoveNext())
            {
                cursor.GetGetter<VBuffer<float>>(data.Schema["Features"])(ref spectrum);
                cursor.GetIdGetter()(ref id);
                Assert.Equal(id.Low, spectrum.GetValues()[^1]);
                rows.Add((cursor.Batch, (int)id.Low));
            }
        }

        int[] labelled = [.. Enumerable.Range(0, ids.Length).Where(pixel => ids[pixel] != 0)];
        Assert.Equal(3, cursors.Length);
        Assert.Equal(labelled.Length, data.GetRowCount());
        Assert.Equal(labelled, rows.OrderBy(row => row.Batch).Select(row => row.Pixel));
        Assert.Equal(labelled, data.GetColumn<int>("Line").Zip(data.GetColumn<int>("Sample"), (l, s) => l * 100 + s));

        // A transform runs the set on several threads and merges it by batch.
        IDataView converted = _ml.Transforms.Conversion.ConvertType("Label").Fit(data).Transform(data);
        Assert.Equal(labelled.Select(pixel => (float)ids[pixel]), converted.GetColumn<float>("Label"));
    }

    [Fact]
    public void PositionsAreListedWithoutReadingSpectra()
    {
        IDataView data = _ml.Data.LoadScene(EnviFixture.WriteLine(_folder, 2, new float[6]));
        File.Delete(_folder["a.img"]);
        Assert.Equal([0, 1, 2], data.GetColumn<int>("Sample"));
    }

    [Fact]
    public void TheLegendComesBackWithASavedModel()
    {
        var labels = new ClassMap([7, 2], 1, 2, new ClassLegend([new(7, "Oats"), new(2, "Wood, wet")]));
        IDataView data = _ml.Data.LoadLabeledPixels(Scene.FromPixels([1, 2], 1, 2, 1), labels);
        ITransformer model = _ml.Transforms.Conversion.MapValueToKey("Label").Fit(data);
        _ml.Model.Save(model, data.Schema, _folder["model.zip"]);
        _ml.Model.Load(_folder["model.zip"], out DataViewSchema schema);

        Assert.Equal(labels.Legend, ClassLegend.FromSchema(schema));
        Assert.Equal(labels.Legend, ClassLegend.FromSchema(model.Transform(data).Schema));
        Assert.Null(ClassLegend.FromSchema(schema, "Line"));
    }

    [Fact]
    public void AModelThatKeysLabelsTransformsAnUnlabelledScene()
    {
        var scene = Scene.FromPixels([1, 2], 1, 2, 1);
        ITransformer model = _ml.Transforms.Conversion.MapValueToKey("Label")
            .Fit(_ml.Data.LoadLabeledPixels(scene, new ClassMap([7, 2], 1, 2)));

        Assert.Equal([0, 0], _ml.Data.LoadScene(scene).GetColumn<int>("Label"));
        Assert.Equal([0u, 0u], model.Transform(_ml.Data.LoadScene(scene)).GetColumn<uint>("Label"));
    }

    [Fact]
    public void WrongLabelsAreExplained()
    {
        string scene = EnviFixture.WriteLine(_folder, 2, new float[4]);
        string labels = EnviFixture.WriteLine(_folder, 1, [1, 2, 3], name: "labels");

        string Refusal(string a, string b) =>
            Assert.Throws<ArgumentException>(() => _ml.Data.LoadLabeledPixels(a, b)).Message;
        Assert.Contains("3 samples, but the scene has 1 x 2", Refusal(scene, labels));
        Assert.Contains("swapped", Refusal(labels, scene));
    }
}
