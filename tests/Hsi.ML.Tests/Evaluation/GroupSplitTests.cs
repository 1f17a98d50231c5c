using Hsi.ML.Evaluation;
using Hsi.ML.Recipes;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Evaluation;

public sealed class GroupSplitTests : IDisposable
{
    private readonly MLContext _ml = new(0);
    private readonly List<string> _notices = [];
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public GroupSplitTests() => _ml.OnNotice(notice => _notices.Add(notice.ToString()));

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void MixedGroupsStayWholeAndEveryClassIsTrainedOn()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            IDataView data = _ml.Data.LoadFromEnumerable(Enumerable.Range(0, 40)
                .Select(_ => new Scan { Group = random.Next(25), Label = random.Next(10) })
                .ToArray());
            IReadOnlyList<DataSplit> folds = _ml.Data.GroupFolds(data, 3, seed: seed);

            foreach (DataSplit split in folds.Append(_ml.Data.GroupSplit(data, 0.8, seed: seed)))
            {
                Assert.NotEmpty(Values(split.TestSet, "Group"));
                Assert.Empty(Values(split.TrainSet, "Group").Intersect(Values(split.TestSet, "Group")));
                Assert.Equal(Values(data, "Label"), Values(split.TrainSet, "Label"));
            }
        }
    }

    [Fact]
    public void ClassesAreBalancedAndALoneFieldIsNamed()
    {
        IDataView data = _ml.Data.LoadFromEnumerable(
            [.. Simulate(groups: 24, seed: 1), new Scan { Group = 99, Label = 7 }]);

        IEnumerable<DataSplit> splits = _ml.Data.GroupFolds(data, 4).Append(_ml.Data.GroupSplit(data, 0.25));

        foreach (DataSplit split in splits)
            Assert.Equal([30, 30], split.TestSet.GetColumn<int>("Label").CountBy(label => label).Select(c => c.Value));
        Assert.All(_notices, notice => Assert.EndsWith("untested: '7'.", notice));
        Assert.Equal(2, _notices.Count);
    }

    [Fact]
    public void TooFewGroupsAreRefused()
    {
        IDataView data = _ml.Data.LoadFromEnumerable(Simulate(groups: 2, seed: 1));

        Assert.Contains("needs two", Assert.Throws<ArgumentException>(() => _ml.Data.GroupSplit(data)).Message);
        Assert.Contains("5 folds", Assert.Throws<ArgumentException>(() => _ml.Data.GroupFolds(data)).Message);
    }

    [Fact]
    public void ATablesGroupIsNoBandAndServesAsSamplingKey()
    {
        string path = Path.Combine(_folder, "scans.csv");
        IEnumerable<string> lines =
            Enumerable.Range(0, 24).Select(row => $"{row / 4},{row}.5,{row % 5}.25,c{row / 12}");
        File.WriteAllLines(path, ["tray,red,nir,kind", .. lines]);

        IDataView data = _ml.Data.LoadSpectra(path, new SpectraOptions { GroupColumnName = "Tray" });

        Assert.Equal(2, data.Schema.GetBands().Count);
        Assert.Null(_ml.Data.LoadSpectra(path).Schema.GetColumnOrNull("Group"));
        var splits = _ml.Data.CrossValidationSplit(data, 3, samplingKeyColumnName: "Group")
            .Append(_ml.Data.TrainTestSplit(data, 0.34, samplingKeyColumnName: "Group"));
        foreach (DataOperationsCatalog.TrainTestData split in splits)
        {
            Assert.Equal(["c0", "c1"], split.TestSet.GetColumn<string>("Label").Distinct().Order());
            Assert.Empty(split.TrainSet.GetColumn<uint>("Group").Intersect(split.TestSet.GetColumn<uint>("Group")));
        }
    }

    [Fact]
    public void AScenesRegionsServeAsSamplingKey()
    {
        int[] ids = [1, 1, 0, 1, 2, 2, 0, 2, 2, 0, 1, 0, 2];
        float[] values = [.. ids.SelectMany((id, pixel) => new[] { id + 1f, 3 + pixel / 99f })];
        Scene scene = Scene.FromPixels(values, 1, 13, 2);
        var labels = new ClassMap(ids, 1, 13);

        IDataView data = _ml.Data.LoadLabeledPixels(scene, labels, includeGroups: true);
        var results = _ml.MulticlassClassification.CrossValidate(
            _ml.Transforms.Conversion.MapValueToKey("Label").Fit(data).Transform(data),
            _ml.MulticlassClassification.Trainers.MinimumDistance(),
            numberOfFolds: 3,
            samplingKeyColumnName: "Group");

        Assert.Equal([2, 1, 2, 2, 1, 1], data.GetColumn<uint>("Group").CountBy(key => key).Select(c => c.Value));
        Assert.All(results, fold => Assert.Equal(2, fold.ScoredHoldOutSet.GetColumn<uint>("Group").Distinct().Count()));
        Assert.Null(_ml.Data.LoadLabeledPixels(scene, labels).Schema.GetColumnOrNull("Group"));
    }

    [Theory]
    [InlineData("alsm")]
    [InlineData("gaussian")]
    public void CalibratingByGroupIsLessSureOfNewGroups(string method) =>
        Assert.InRange(LogLossOnNewGroups(method, "Group"), 0, 0.85 * LogLossOnNewGroups(method, group: null));

    // Whitening that has seen the held-out groups makes the scores worse than a coin's.
    [Fact]
    public void HeldOutGroupsAreKeptFromWhitening() =>
        Assert.InRange(LogLossOnNewGroups("kernel", "Group"), 0, 0.85 * Math.Log(2));

    [Fact]
    public void TooFewGroupsCalibrateByRowWithANotice()
    {
        IDataView data = _ml.Data.LoadFromEnumerable(Simulate(groups: 3, seed: 1));

        float[][] Scores(string group) =>
        [
            .. _ml.MulticlassClassification
                .Recipe(new RecipeOptions { Method = "med", GroupColumnName = group, Seed = 0 })
                .Fit(data).Transform(data).GetColumn<float[]>("Score"),
        ];

        Assert.Equal(Scores(null), Scores("Group"));
        Assert.Contains("calibrated by row", Assert.Single(_notices));
    }

    private static int[] Values(IDataView data, string column) => [.. data.GetColumn<int>(column).Distinct().Order()];

    private double LogLossOnNewGroups(string method, string group)
    {
        IDataView train = _ml.Data.LoadFromEnumerable(Simulate(groups: 16, seed: 1));
        IDataView test = _ml.Data.LoadFromEnumerable(Simulate(groups: 100, seed: 2));
        test = _ml.Transforms.DropColumns("Group").Fit(test).Transform(test);
        var options = new RecipeOptions { Method = method, GroupColumnName = group, Seed = 0 };
        ITransformer model = _ml.MulticlassClassification.Recipe(options).Fit(train);
        return _ml.MulticlassClassification.AssessAccuracy(model.Transform(test)).LogLoss;
    }

    // Simulated scans, ten of each sample. Samples differ by more than the two classes do.
    private static List<Scan> Simulate(int groups, int seed)
    {
        var random = new Random(seed);
        var scans = new List<Scan>();
        for (int group = 0; group < groups; group++)
        {
            int label = group % 2;
            float[] sample =
                [.. Enumerable.Range(0, 12).Select(band => 2 + random.NextSingle() + band % 2 * label / 4f)];
            for (int scan = 0; scan < 10; scan++)
            {
                float[] features = [.. sample.Select(value => value + random.NextSingle() / 10)];
                scans.Add(new Scan { Group = group, Label = label, Features = features });
            }
        }

        return scans;
    }

    private sealed class Scan
    {
        public int Group { get; set; }

        public int Label { get; set; }

        [VectorType(12)]
        public float[] Features { get; set; } = new float[12];
    }
}
