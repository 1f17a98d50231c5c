using Hsi.ML.Scenes;
using Hsi.ML.Scenes.Formats;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Scenes;

public sealed class EmptyBandTests
{
    [Theory]
    [InlineData(float.NaN, "")]
    [InlineData(float.NegativeInfinity, "")]
    [InlineData(0, "data ignore value = 0")]
    [InlineData(-32768, "data ignore value = -32768")]
    [InlineData(float.MinValue, "data ignore value = -3.40282e38")]
    public void BandThatIsMissingThroughoutIsDroppedWithOneNotice(float missing, string fields)
    {
        using var folder = new TempFolder();
        Scene scene = Scene.Open(EnviFixture.WriteLine(folder, 3, [1, missing, 2, 3, missing, 4], fields));
        var ml = new MLContext(0);
        var notices = new List<Notice>();
        ml.OnNotice(notices.Add);
        ml.Data.LoadScene(scene);
        ml.Data.LoadLabeledPixels(scene, new ClassMap([1, 2], 1, 2));

        Assert.Equal([1, 2, 3, 4], EnviFixture.ReadAll(scene));
        Assert.Equal([0, 2], new GuidedFilter().Apply(scene).UsedBands);
        Assert.Equal([0, 1], scene.WithBands([0, 1]).UsedBands);
        Assert.StartsWith("Band 2 has no data", Assert.Single(notices).ToString());
    }

    [Fact]
    public void BlankSceneKeepsItsBands() =>
        Assert.Equal([0, 1], Scene.FromPixels([.. Enumerable.Repeat(float.NaN, 4)], 2, 1, 2).UsedBands);

    [Theory]
    [InlineData("uint16", 0, 0)]
    [InlineData("float32", 0, 2)]
    [InlineData("float32", 99, 101)]
    public void OnlyBandsThatHaveShownNoValueAreReadFurther(string type, int firstLineOfSecondBand, int valuesRead)
    {
        var raster = new CountingRaster(type, firstLineOfSecondBand) { Lines = 100, Samples = 1, Bands = 2 };
        var scene = new Scene(raster, []);
        Assert.Equal(0, raster.ValuesRead);

        Assert.Equal([0, 1], scene.UsedBands);
        Assert.Equal(valuesRead, raster.ValuesRead);
    }

    private sealed class CountingRaster(string type, int firstLineOfSecondBand) : Raster, IRasterReader
    {
        public int ValuesRead { get; private set; }

        public override string Format => "Counting";

        public override string DataType => type;

        public override IRasterReader OpenReader() => this;

        public void ReadLines(int firstLine, int lineCount, ReadOnlySpan<int> bands, Span<float> pixels)
        {
            for (int i = 0; i < lineCount * bands.Length; i++)
            {
                bool isMissing = bands[i % bands.Length] == 1 && firstLine + i / bands.Length < firstLineOfSecondBand;
                pixels[i] = isMissing ? float.NaN : 1;
                ValuesRead++;
            }
        }

        public double[] ReadPixel(int line, int sample) => throw new NotSupportedException();

        public void Dispose()
        {
        }
    }
}
