using CsCheck;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes;

public sealed class SceneTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string, int> Layouts()
    {
        TheoryData<string, int> layouts = [];
        foreach (string interleave in new[] { "bsq", "bil", "bip" })
            Array.ForEach([1, 2, 3, 4, 5, 12, 13, 14, 15], type => layouts.Add(interleave, type));
        return layouts;
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void EveryLayoutReadsBack(string interleave, int type) =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[1, 150], Gen.Bool.Array[1, 11], Gen.Bool, Gen.Int[0, 9]).ForAll(
            draw =>
            {
                (int lines, int samples, bool[] good, bool bigEndian, int offset) = draw;
                good[offset % good.Length] = true;
                int bands = good.Length;
                (int Line, int Sample, int Band)[] cells =
                    [.. Enumerable.Range(0, lines * samples * bands)
                        .Select(i => (i / bands / samples, i / bands % samples, i % bands))];
                (double Value, byte[] Bytes) At((int Line, int Sample, int Band) cell) =>
                    Encode(type, (cell.Line * 7919 + cell.Sample * 104729 + cell.Band * 1299709) * 31337);

                byte[] data = [.. cells
                    .OrderBy(c => interleave switch { "bsq" => (c.Band, 0), "bil" => (c.Line, c.Band), _ => (0, 0) })
                    .SelectMany(c => bigEndian ? Enumerable.Reverse(At(c).Bytes) : At(c).Bytes)];
                File.WriteAllBytes(_folder["a.dat"], [.. new byte[offset], .. data]);
                File.WriteAllText(_folder["a.hdr"], $"ENVI\nlines={lines}\nsamples={samples}\nbands={bands}\n"
                    + $"data type={type}\ninterleave={interleave}\nbyte order={(bigEndian ? 1 : 0)}\n"
                    + $"header offset={offset}\nbbl={{{string.Join(',', good.Select(g => g ? "1.0" : "0.0"))}}}");

                Scene scene = Scene.Open(_folder["a.hdr"]);
                float[] expected = [.. cells.Where(c => good[c.Band]).Select(c => (float)At(c).Value)];
                Assert.Equal(expected, EnviFixture.ReadAll(scene));
                Assert.Equal(cells[^bands..].Select(c => At(c).Value), scene.ReadPixel(lines - 1, samples - 1));
            },
            count: 12);

    [Fact]
    public void ACubeOfMoreThanTwoBillionValuesIsReadToItsEnd()
    {
        File.WriteAllText(_folder["a.hdr"], "ENVI\nlines=22000\nsamples=1000\nbands=100\ndata type=1\ninterleave=bsq");
        using (var file = File.OpenHandle(_folder["a.img"], FileMode.Create, FileAccess.Write))
            RandomAccess.Write(file, [42], 2_200_000_000 - 1);

        Scene scene = Scene.Open(_folder["a.img"]);
        float[] line = new float[100_000];
        long before = GC.GetAllocatedBytesForCurrentThread();
        scene.ReadLines(21_999, 1, line);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
        Assert.Equal(42, line[^1]);
        Assert.Equal(42, scene.ReadPixel(21_999, 999)[99]);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-9999, float.NaN)]
    public void NoDataInOneBandIsKeptOnlyIfItCouldBeMeasured(float noData, float expected)
    {
        string fields = FormattableString.Invariant($"data ignore value = {noData}\nbbl = {{1, 1, 0}}");
        float[] values = [noData, noData, 7, noData, 5, 7, 6, 7, 7];
        Scene scene = Scene.Open(EnviFixture.WriteLine(_folder, 3, values, fields));

        Assert.Equal([float.NaN, float.NaN, expected, 5, 6, 7], EnviFixture.ReadAll(scene));
        Assert.Equal([noData, noData, 7], scene.ReadPixel(0, 0));
    }

    [Fact]
    public void SavingKeepsValuesAndDescription()
    {
        string path = EnviFixture.WriteLine(_folder, 3, [1, 2, 3, 4, 5, 6], "wavelength = {400.25, 500, 600}");
        Scene.Open(path, new SceneOptions { ExcludedBands = [1] }).Save(_folder["b.hdr"]);
        Scene copy = Scene.Open(_folder["b.img"]);

        Assert.Equal([1f, 3, 4, 6], EnviFixture.ReadAll(copy));
        Assert.Equal([400.25, 500, 600], copy.Wavelengths);
        Assert.Throws<ArgumentException>(() => copy.Save(_folder["b.hdr"]));
    }

    [Fact]
    public void MistakesAreRefused()
    {
        string path = EnviFixture.WriteLine(_folder, 2, [1, 2]);
        Assert.Throws<ArgumentException>(() => Scene.Open(path, new SceneOptions { ExcludedBands = [2] }));
        Assert.Throws<ArgumentException>(() => Scene.Open(path, new SceneOptions { ExcludedBands = [0, 1] }));
        Assert.Throws<ArgumentOutOfRangeException>(() => Scene.Open(path).ReadPixel(0, 1));
        Assert.Throws<ArgumentException>(() => Scene.FromPixels(new float[5], 1, 2, 3));

        File.Delete(_folder["a.img"]);
        Assert.Contains("no data file", Assert.Throws<FileNotFoundException>(() => Scene.Open(path)).Message);
    }

    private static (double Value, byte[] Bytes) Encode(int type, int bits) => type switch
    {
        1 => ((byte)bits, [(byte)bits]),
        2 => ((short)bits, BitConverter.GetBytes((short)bits)),
        3 => (bits, BitConverter.GetBytes(bits)),
        4 => (bits / 8f, BitConverter.GetBytes(bits / 8f)),
        5 => (bits / 7.0, BitConverter.GetBytes(bits / 7.0)),
        12 => ((ushort)bits, BitConverter.GetBytes((ushort)bits)),
        13 => ((uint)bits, BitConverter.GetBytes((uint)bits)),
        14 => (bits * 1000L, BitConverter.GetBytes(bits * 1000L)),
        _ => ((uint)bits * 1000UL, BitConverter.GetBytes((uint)bits * 1000UL)),
    };
}
