using System.Buffers.Binary;
using BitMiracle.LibTiff.Classic;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using ZstdSharp;

namespace Hsi.ML.Tests.Scenes;

/// <summary>Packed bits and ZSTD, in strips that are encoded here and only stored by LibTiff.</summary>
public sealed class TiffEncodingTests : IDisposable
{
    private const int Lines = 3;
    private const int Samples = 7;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("wl", false)]
    [InlineData("wb", false)]
    [InlineData("wl", true)]
    public void Values_of_any_width_are_unpacked_from_padded_rows(string mode, bool isZstd)
    {
        var random = new Random(1);
        foreach (int bits in Enumerable.Range(1, 31).Where(bits => bits % 8 != 0))
        {
            long[] values = [.. Enumerable.Range(0, Lines * Samples).Select(_ => random.NextInt64(1L << bits))];
            byte[] strip = [.. values.Chunk(Samples).SelectMany(row => Pack(row, bits))];
            Scene scene = Scene.Open(Write(mode, bits, Samples, isZstd ? Compress(strip) : strip, isZstd));

            Assert.Equal(values.Select(value => (float)value), TiffFixture.ReadAll(scene));
            Assert.Equal([(double)values[^1]], scene.ReadPixel(Lines - 1, Samples - 1));
        }
    }

    [Fact]
    public void A_constant_strip_may_shrink_further_than_with_Deflate()
    {
        byte[] strip = [.. Enumerable.Repeat((byte)9, Lines * 60000)];
        Assert.Equal([9.0], Scene.Open(Write("wl", 8, 60000, Compress(strip), isZstd: true)).ReadPixel(2, 59999));
    }

    [Fact]
    public void Values_of_24_bits_are_refused()
    {
        string path = Write("wl", 24, Samples, new byte[Lines * Samples * 3], isZstd: false);
        Assert.Contains("24 bits", Assert.Throws<InvalidDataException>(() => Scene.Open(path)).Message);
    }

    [Fact]
    public void Damaged_Zstd_is_reported_as_damage()
    {
        Scene scene = Scene.Open(Write("wl", 8, Samples, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], isZstd: true));
        Assert.Contains("damaged at line 0", Assert.Throws<InvalidDataException>(() => scene.ReadPixel(0, 0)).Message);
    }

    private static IEnumerable<byte> Pack(long[] row, int bits) =>
        string.Concat(row.Select(value => Convert.ToString(value, 2).PadLeft(bits, '0')))
            .Chunk(8).Select(digits => Convert.ToByte(new string(digits).PadRight(8, '0'), 2));

    private static byte[] Compress(byte[] bytes)
    {
        using var compressor = new Compressor();
        return compressor.Wrap(bytes).ToArray();
    }

    private string Write(string mode, int bits, int samples, byte[] strip, bool isZstd)
    {
        string path = _folder[$"{bits}.tif"];
        using (Tiff tiff = Tiff.Open(path, mode))
        {
            tiff.SetField(TiffTag.IMAGEWIDTH, samples);
            tiff.SetField(TiffTag.IMAGELENGTH, Lines);
            tiff.SetField(TiffTag.ROWSPERSTRIP, Lines);
            tiff.SetField(TiffTag.BITSPERSAMPLE, bits);
            tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
            tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            tiff.SetField(TiffTag.COMPRESSION, Compression.NONE);
            tiff.WriteRawStrip(0, strip, strip.Length);
        }

        if (isZstd)
        {
            // LibTiff does not know ZSTD, so its code is put in the compression field afterwards.
            byte[] file = File.ReadAllBytes(path);
            byte[] field = [3, 1, 3, 0, 1, 0, 0, 0];
            int position = file.AsSpan().LastIndexOf(field) + field.Length;
            BinaryPrimitives.WriteUInt16LittleEndian(file.AsSpan(position), 50000);
            File.WriteAllBytes(path, file);
        }

        return path;
    }
}
