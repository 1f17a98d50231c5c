using System.Runtime.InteropServices;

namespace Hsi.ML.Scenes.Formats.Envi;

/// <summary>Streams a scene to a 32-bit float ENVI file.</summary>
internal static class EnviSceneWriter
{
    private const int Float32 = 4;

    public static void Write(Scene scene, string path)
    {
        int[] bands = [.. Enumerable.Range(0, scene.Bands)];
        using var output = new EnviOutput(path, Describe(scene, bands), scene.Raster.Files);
        using IRasterReader reader = scene.Raster.OpenReader();
        float[] pixels = new float[scene.Samples * scene.Bands];
        for (int line = 0; line < scene.Lines; line++)
        {
            reader.ReadLines(line, 1, bands, pixels);
            output.Data.Write(MemoryMarshal.AsBytes(pixels.AsSpan()));
        }

        output.Commit();
    }

    private static EnviHeaderBuilder Describe(Scene scene, int[] bands)
    {
        var header = new EnviHeaderBuilder("ENVI Standard", scene.Lines, scene.Samples, scene.Bands, Float32);
        EnviMapInfo.Write(header, scene.Georeference);
        if (scene.NoDataValue is { } noData)
            header.Add("data ignore value", (double)(float)noData);
        if (scene.Wavelengths is { } wavelengths)
        {
            header.Add("wavelength units", "Nanometers");
            header.AddList("wavelength", wavelengths);
        }

        HashSet<int> used = [.. scene.UsedBands];
        if (used.Count < bands.Length)
            header.AddList("bbl", bands.Select(band => used.Contains(band) ? 1 : 0));
        return header;
    }
}
