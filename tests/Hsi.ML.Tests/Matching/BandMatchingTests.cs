using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;
using static Hsi.ML.Tests.Matching.World;

namespace Hsi.ML.Tests.Matching;

public sealed class BandMatchingTests : IDisposable
{
    private static readonly double[] Reversed = [.. Enumerable.Reverse(Wavelengths)];
    private static readonly double[] Fine = [.. Enumerable.Range(0, 286).Select(band => 403.0 + 7 * band)];

    private readonly World _world = new();

    public void Dispose() => _world.Dispose();

    [Fact]
    public void WavelengthsAreFoundInAnyOrderAndUnit()
    {
        Scene other = _world.Scene(List("wavelength", Reversed.Select(nanometres => nanometres / 1000)), Reversed);
        Assert.Equal(Truth, _world.Map(_world.Train(At(Wavelengths)), other));
        Assert.Empty(_world.Warnings);
    }

    [Fact]
    public void SpareBandsAndASlightDriftDoNoHarm() => Assert.Equal(
        Truth, _world.Map(_world.Train(At(Wavelengths)), At([400, .. Wavelengths.Select(x => x + 1.5), 1400, 1900])));

    [Fact]
    public void DriftDoesNotSwapTheBandsOfOverlappingDetectors()
    {
        double[] trained = [880, 890, 900, 910, 901, 911, 921, 931];
        Scene Stepped(double[] at) => _world.Scene(List("wavelength", at), Wavelengths);

        Assert.Equal(Truth, _world.Map(_world.Train(Stepped(trained)), Stepped([.. trained.Select(x => x + 0.8)])));
        Assert.Empty(_world.Notices);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("20210614_", "20220702_")]
    public void NamesAreFoundInAnyOrder(string trainedPrefix, string otherPrefix)
    {
        TrainedModel model = _world.Train(_world.Scene(List("band names", Names.Select(n => trainedPrefix + n))));
        string names = List("band names", Enumerable.Reverse(Names).Select(name => otherPrefix + name.ToUpper()));
        Assert.Equal(Truth, _world.Map(model, _world.Scene(names, Reversed)));
    }

    [Fact]
    public void NamesThatDifferThroughoutLeaveItToPosition() => Assert.Equal(Truth, _world.Map(
        _world.Train(_world.Scene(List("band names", Names))), _world.Scene(List("band names", "abcdefgh"))));

    [Fact]
    public void ARefusalNamesTheMissingBands()
    {
        TrainedModel named = _world.Train(_world.Scene(List("band names", Names)));
        AssertRefused(named, _world.Scene(List("band names", Names.Select(n => n == "nir" ? "thermal" : n))), "'nir'");

        TrainedModel placed = _world.Train(At(Wavelengths));
        AssertRefused(placed, At([.. Wavelengths.Select(x => x == 850 ? 900 : x)]), "850 nm", "Resample");
        AssertRefused(placed, At(Wavelengths, List("bbl", "11011111")), "650 nm", "marked bad");
        AssertRefused(_world.Train(_world.Scene()), _world.Scene(List("bbl", "11011111")), "band 3");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-9999)]
    public void ANeededBandThatIsMissingThroughoutIsRefused(double noData) => AssertRefused(
        _world.Train(_world.Scene()),
        _world.Scene($"data ignore value = {noData}", store: (band, value) => band == 5 ? noData : value),
        "band 6");

    [Fact]
    public void BandsThatTrainingLeftOutAreLeftOutByPosition()
    {
        TrainedModel model = _world.Train(_world.Scene(List("bbl", "11011110")));

        Assert.Equal(Truth, _world.Map(model, _world.Scene()));
        Assert.Equal(Truth, _world.Map(model, _world.Scene(at: [450, 550, 750, 850, 1250, 1650])));
        AssertRefused(model, _world.Scene(at: [.. Wavelengths, 2300]), "6 bands", "9");
    }

    [Fact]
    public void AModelOfMLNetsOwnStagesIsMatchedByItsSchema()
    {
        var pipeline = _world.ML.Transforms.NormalizeMeanVariance("Features", fixZero: false)
            .Append(_world.ML.MulticlassClassification.Trainers.LbfgsMaximumEntropy());
        Assert.Equal(Truth, _world.Map(_world.Train(At(Wavelengths), pipeline), At(Reversed)));
    }

    [Fact]
    public void ASmoothedModelFiltersAfterMatching()
    {
        var filter = new GuidedFilter(Radius: 1, Epsilon: 1e-6);
        TrainedModel model = _world.Train(filter.Apply(At(Wavelengths)));

        Assert.Equal(Truth, _world.Map(model, At([.. Reversed, 2400])));
        Assert.Equal(Truth, _world.Map(model, filter.Apply(At(Reversed))));
    }

    [Theory]
    [InlineData("blue,green,red,edge,nir,swir0,swir1,swir2")]
    [InlineData("B1,B2,B3,B4,B5,B6,B7,B8")]
    [InlineData("450,550,650,750,850,1250,1650,2200")]
    public void ATablesColumnsAreFoundInAnyOrder(string header)
    {
        string[] columns = header.Split(',');
        TrainedModel model = _world.Train(_world.Table(columns, Wavelengths));
        IDataView other = _world.Table(Enumerable.Reverse(columns), Reversed);

        IDataView[] ways =
        [
            model.Transformer.Transform(other),
            model.Transformer.Transform(_world.ML.Data.MatchBands(other, model)),
            _world.ML.MulticlassClassification.ClassifySpectra(model, other),
        ];
        Assert.All(ways, scored =>
            Assert.Equal(Truth, scored.GetColumn<uint>("PredictedLabel").Select(key => (int)key)));
    }

    [Fact]
    public void ATableThatLacksAColumnIsRefusedByTransformToo()
    {
        TrainedModel model = _world.Train(_world.Table(Names, Wavelengths));
        IDataView other = _world.Table(Names.Select(name => name == "red" ? "amber" : name), Wavelengths);

        Assert.Contains("'red'", Assert.ThrowsAny<ArgumentException>(() => model.Transformer.Transform(other)).Message);
    }

    [Fact]
    public void AnotherSensorIsResampledOnRequest()
    {
        TrainedModel model = _world.Train(At(Wavelengths, List("fwhm", Wavelengths.Select(_ => 30))));

        Assert.Equal(Truth, _world.Map(model, At(Fine), resample: true));
        var error = Assert.Throws<ArgumentException>(() => _world.Map(model, At(Fine[..200]), resample: true));
        Assert.Contains("do not cover the model's 2200 nm", error.Message);
    }

    [Fact]
    public void APipelineThatResamplesALibraryAlsoMapsTheTargetsScenes()
    {
        Scene scene = At(Wavelengths, List("fwhm", Wavelengths.Select(_ => 30)));
        var pipeline = _world.ML.Transforms.ResampleBands("Features", scene.BandInfo)
            .Append(_world.ML.MulticlassClassification.Trainers.MinimumDistance());
        TrainedModel model = _world.Train(_world.Table(Fine.Select(x => $"{x}"), Fine), pipeline);

        Assert.Equal(Truth, _world.Map(model, scene));
        Assert.Equal(Truth, _world.Map(model, At(Fine)));
    }

    private Scene At(double[] wavelengths, string header = "") =>
        _world.Scene(List("wavelength", wavelengths) + header, wavelengths);

    private void AssertRefused(TrainedModel model, Scene scene, params string[] words)
    {
        string message = Assert.Throws<ArgumentException>(() => _world.Map(model, scene)).Message;
        Assert.All(words, word => Assert.Contains(word, message));
    }
}
