using Hsi.ML.Scenes;
using static Hsi.ML.Tests.Scenes.Arrays.ArrayFixture;

namespace Hsi.ML.Tests.Scenes.Arrays;

public sealed class DamagedArrayTests : ArrayFileTest
{
    private const int MaxAllocation = 1 << 23;

    private static readonly Variable Cube = Variable.Counting("cube", 5, 7, 3);

    public static TheoryData<string> Formats =>
        ["v5.mat", "compressed.mat", "hdf5.mat", "c.npy", "fortran.npy", "4.lan", "16.lan"];

    [Theory]
    [MemberData(nameof(Formats))]
    public void AMutatedFileIsReadOrRefusedCheaply(string name)
    {
        var random = new Random(1);
        byte[] intact = Build(name);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] bytes = [.. intact];
            for (int changes = random.Next(1, 5); changes > 0; changes--)
                bytes[random.Next(bytes.Length)] = (byte)(random.Next(2) == 0 ? random.Next(256) : random.Next(48, 58));

            string path = Write(bytes, name);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => ReadAll(path));

            Assert.True(error is null or InvalidDataException, $"Trial {trial}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MaxAllocation);
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 5, 199);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void ATruncatedFileIsRefused(string name)
    {
        byte[] intact = Build(name);
        for (int length = 0; length < intact.Length - 16; length += 13)
            AssertRefused(name, () => ReadAll(Write(intact[..length], name)));
    }

    [Fact]
    public void ACompressedVariableIsNotInflatedUntilItsPixelsAreRead()
    {
        var random = new Random(1);
        float[] noise = [.. Enumerable.Range(0, 20_000).Select(_ => (float)random.Next(9999))];
        byte[] bytes = Matlab(new Variable("x", [100, 200], noise));
        bytes[^1] ^= 1;
        Scene scene = Scene.Open(Write(bytes));

        AssertRefused("damaged", () => scene.ReadPixel(0, 0));
    }

    [Fact]
    public void ASizeThatDeflateCannotYieldIsRefusedOnOpening()
    {
        byte[] plain = Matlab(compress: false, big: false, Cube with { Shape = [5000, 7000, 3] });
        BitConverter.GetBytes(5000 * 7000 * 3 * 2).CopyTo(plain, plain.Length - 220);

        AssertRefused("needs 210000000 bytes", () => Scene.Open(Write([.. plain[..128], .. Compress(plain[128..])])));
    }

    [Theory]
    [InlineData(new[] { 2, 2, 70_000 }, "i2", "65536 bands")]
    [InlineData(new[] { 2_000_000_000, 1000, 200 }, "i2", "need 800000000000")]
    [InlineData(new[] { 5, 7, 3, 2 }, "i2", "5 x 7 x 3 x 2")]
    [InlineData(new[] { 0, 7 }, "i2", "at least 1")]
    [InlineData(new[] { 5, 7 }, "c8", "complex")]
    public void AnImpossibleArrayIsRefusedOnOpening(int[] shape, string type, string cause) =>
        AssertRefused(cause, () => Scene.Open(Write(Numpy(Cube with { Shape = shape, Type = type }))));

    [Fact]
    public void AFileCutShortAfterOpeningIsRefused()
    {
        byte[] bytes = Build("v5.mat");
        Scene scene = Scene.Open(Write(bytes));
        Write(bytes[..200]);

        AssertRefused("shorter", () => EnviFixture.ReadAll(scene));
    }

    private static float[] ReadAll(string path) => EnviFixture.ReadAll(Scene.Open(path));

    private static byte[] Build(string name) => name switch
    {
        "v5.mat" => Matlab(compress: false, big: false, Cube),
        "compressed.mat" => Matlab(Cube),
        "hdf5.mat" => Hdf5([2, 3, 2], Cube),
        "c.npy" => Numpy(Cube),
        "fortran.npy" => Numpy(Cube, fortran: true, version: 2),
        "4.lan" => Erdas(Cube, bits: 4, padRows: false),
        _ => Erdas(Cube, bits: 16, old: true),
    };
}
