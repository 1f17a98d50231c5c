using System.Runtime.InteropServices;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes;

/// <summary>Writes ENVI files without the library's help.</summary>
internal static class EnviFixture
{
    /// <summary>Writes one line of pixel-interleaved floats, and returns the header's path.</summary>
    public static string WriteLine(TempFolder folder, int bands, float[] values, string fields = "", string name = "a")
    {
        File.WriteAllBytes(folder[$"{name}.img"], MemoryMarshal.AsBytes(values.AsSpan()));
        File.WriteAllText(
            folder[$"{name}.hdr"],
            $"ENVI\nlines = 1\nsamples = {values.Length / bands}\nbands = {bands}\ndata type = 4\ninterleave = bip\n"
            + fields);
        return folder[$"{name}.hdr"];
    }

    public static float[] ReadAll(Scene scene)
    {
        float[] pixels = new float[scene.Lines * scene.Samples * scene.UsedBands.Count];
        scene.ReadLines(0, scene.Lines, pixels);
        return pixels;
    }
}
