using System.IO.Compression;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes;

public sealed class CompressedEnviTests : IDisposable
{
    private const int Offset = 5;
    private const int Count = 7 * 9 * 4;

    private readonly TempFolder _folder = new();
    private readonly byte[] _bytes = new byte[Offset + 2 * Count];

    public CompressedEnviTests() => new Random(1).NextBytes(_bytes);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("bsq", "a.bsq", "a.hdr")]
    [InlineData("bil", "a.img", "a.img")]
    [InlineData("bip", "a.dat.gz", "a.hdr")]
    [InlineData("bip", "a.dat.gz", "a.dat.gz")]
    public void ItReadsAsThePlainFileDoes(string interleave, string data, string opened)
    {
        Write("plain", "plain.img", _bytes, $"interleave = {interleave}");
        Write("a", data, Compress(_bytes), $"interleave = {interleave}\nfile compression = 1");
        Scene plain = Scene.Open(_folder["plain.hdr"]), packed = Scene.Open(_folder[opened]);

        Assert.Equal(Read(plain), Read(packed));
        Assert.Equal(plain.ReadPixel(2, 3), packed.ReadPixel(2, 3));
    }

    [Theory]
    [InlineData("cut short")]
    [InlineData("damaged")]
    public void DamageIsNamed(string damage)
    {
        byte[] packed = Compress(_bytes);
        packed[100] ^= 1;
        Write("a", "a.img", damage == "damaged" ? packed : packed[..99], "interleave = bsq\nfile compression = 1");

        Assert.Contains(damage, Assert.Throws<InvalidDataException>(() => Read(Scene.Open(_folder["a.hdr"]))).Message);
    }

    private static float[] Read(Scene scene)
    {
        float[] values = new float[Count];
        scene.ReadLines(0, scene.Lines, values);
        return values;
    }

    private static byte[] Compress(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private void Write(string stem, string data, byte[] bytes, string fields)
    {
        File.WriteAllBytes(_folder[data], bytes);
        File.WriteAllText(
            _folder[stem + ".hdr"],
            $"ENVI\nlines = 7\nsamples = 9\nbands = 4\ndata type = 2\nheader offset = {Offset}\n{fields}\n");
    }
}
