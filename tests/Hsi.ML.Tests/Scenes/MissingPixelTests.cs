using BitMiracle.LibTiff.Classic;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes;

public sealed class MissingPixelTests : IDisposable
{
    private const float NaN = float.NaN;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Compression.NONE, 1)]
    [InlineData(Compression.LZW, 13)]
    [InlineData(Compression.PACKBITS, 21)]
    [InlineData(Compression.ADOBE_DEFLATE, 150)]
    public void MaskInsideTheTiffHidesItsPixels(Compression compression, int samples)
    {
        var random = new Random(samples);
        bool[] isValid = [.. Enumerable.Range(0, samples).Select(_ => random.Next(3) > 0)];
        byte[] bits = new byte[(samples + 7) / 8];
        foreach (int sample in Enumerable.Range(0, samples).Where(sample => isValid[sample]))
            bits[sample / 8] |= (byte)(128 >> (sample % 8));
        using (Tiff tiff = Tiff.Open(_folder["a.tif"], "w"))
        {
            WriteLine(tiff, samples, 2, [.. Enumerable.Repeat<byte>(9, 2 * samples)]);
            tiff.SetField(TiffTag.SUBFILETYPE, FileType.REDUCEDIMAGE | FileType.MASK);
            WriteLine(tiff, 1, 1, [0], bits: 1);
            tiff.SetField(TiffTag.SUBFILETYPE, FileType.MASK);
            WriteLine(tiff, samples, 1, bits, bits: 1, compression);
        }

        Scene scene = Scene.Open(_folder["a.tif"]);

        Assert.Equal(isValid.SelectMany(valid => Enumerable.Repeat(valid ? 9 : NaN, 2)), TiffFixture.ReadAll(scene));
        Assert.Equal([9, 9], scene.ReadPixel(0, 0));
    }

    [Fact]
    public void MaskFileServesScenesStacksLabelsAndCopies()
    {
        string path = Write("a.tif", 1, [1, 2, 3]);
        string mask = Write("a.tif.msk", 1, [255, 0, 255]);
        Scene stack = Scene.Open([Write("b.tif", 1, [4, 5, 6]), path]);
        stack.Save(_folder["copy.hdr"]);

        Assert.Contains(mask, stack.Files);
        Assert.Equal([4, 1, 5, NaN, 6, 3], TiffFixture.ReadAll(stack));
        Assert.Equal([4, 1, 5, NaN, 6, 3], TiffFixture.ReadAll(Scene.Open(_folder["copy.hdr"])));
        Assert.Equal(0, ClassMap.Open(path)[0, 1]);
    }

    [Fact]
    public void BandThatItsMaskHidesThroughoutIsDropped()
    {
        Scene plain = Scene.Open(EnviFixture.WriteLine(_folder, 3, [1, 2, 3, 4, 5, 6]));
        Write(plain.Files[1] + ".msk", 3, [1, 0, 1, 1, 0, 0]);

        Assert.Equal([1, 3, 4, NaN], TiffFixture.ReadAll(Scene.Open(plain.Files[0])));
    }

    [Fact]
    public void MaskOfAnotherSizeIsRefused()
    {
        string path = Write("a.tif", 1, [1, 2, 3]);
        Write("a.tif.msk", 1, [255, 0]);

        Assert.Contains("a.tif.msk", Assert.Throws<InvalidDataException>(() => Scene.Open(path)).Message);
    }

    [Fact]
    public void AlphaIsNoBandButOtherExtraSamplesAre()
    {
        Scene scene = Scene.Open(Write("a.tif", 3, [1, 2, 255, 3, 4, 0, 5, 6, 1], [0, 2]));
        ClassMap labels = ClassMap.Open(Write("labels.tif", 2, [1, 255, 2, 0], [2]));

        Assert.Equal([1, 2, NaN, NaN, 5, 6], TiffFixture.ReadAll(scene));
        Assert.Equal([0, 1, 2], scene.FirstLayoutBands);
        Assert.Equal([1, 2, 255, NaN, NaN, NaN, 5, 6, 1], TiffFixture.ReadAll(scene.WithBands([0, 1, 2])));
        Assert.Contains("alpha", Assert.Single(scene.Notices).ToString());
        Assert.Equal((1, 0), (labels[0, 0], labels[0, 1]));
    }

    [Fact]
    public void EndOfTheRangeIsMissingInOneBandAndStaysSoWhenSaved()
    {
        string path = Write("a.tif", 2, [1, 255, 2, 3, 7, 7, 7, 4]);
        Scene scene = Scene.Open(path, new SceneOptions { NoDataValue = 255 });
        scene.Save(_folder["copy.hdr"]);

        Assert.Equal([1, NaN, 2, 3, 7, 7, 7, 4], TiffFixture.ReadAll(scene));
        Assert.Equal(TiffFixture.ReadAll(scene), TiffFixture.ReadAll(Scene.Open(_folder["copy.hdr"])));
    }

    [Fact]
    public void GivenValueAddsToTheDeclaredOne()
    {
        string path = EnviFixture.WriteLine(_folder, 2, [7, 7, 7, 1, 2, -9999], "data ignore value = -9999");

        Assert.Equal([NaN, NaN, 7, 1, 2, NaN], TiffFixture.ReadAll(Scene.Open(path, new() { NoDataValue = 7 })));
    }

    [Fact]
    public void EachBandHasItsOwnValueInASidecar()
    {
        string path = Write("a.tif", 2, [0, 1, 255, 2, 3, 255]);
        File.WriteAllText(path + ".aux.xml", """
            <PAMDataset>
              <PAMRasterBand band="1"><NoDataValue>0</NoDataValue></PAMRasterBand>
              <PAMRasterBand band="2"><NoDataValue>255</NoDataValue></PAMRasterBand>
            </PAMDataset>
            """);

        Assert.Equal([0, 1, 255, 2, 3, NaN], TiffFixture.ReadAll(Scene.Open(path)));
    }

    [Fact]
    public void ZerosAreMissingOnlyThroughoutSeveralBands()
    {
        Assert.Equal([NaN, NaN, 0, 1], TiffFixture.ReadAll(Scene.Open(Write("a.tif", 2, [0, 0, 0, 1]))));
        Assert.Equal([0, 1], TiffFixture.ReadAll(Scene.Open(Write("b.tif", 1, [0, 1]))));
    }

    private static void WriteLine(
        Tiff tiff, int samples, int bands, byte[] bytes, int bits = 8, Compression compression = Compression.NONE)
    {
        tiff.SetField(TiffTag.IMAGEWIDTH, samples);
        tiff.SetField(TiffTag.IMAGELENGTH, 1);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, bands);
        tiff.SetField(TiffTag.BITSPERSAMPLE, bits);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, compression);
        tiff.WriteEncodedStrip(0, bytes, bytes.Length);
        tiff.WriteDirectory();
    }

    private string Write(string name, int bands, byte[] values, short[] extraSamples = null)
    {
        using Tiff tiff = Tiff.Open(_folder[name], "w");
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, bands);
        if (extraSamples is not null)
            tiff.SetField(TiffTag.EXTRASAMPLES, extraSamples.Length, extraSamples);
        WriteLine(tiff, values.Length / bands, bands, values);
        return _folder[name];
    }
}
