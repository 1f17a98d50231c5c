using System.Runtime.InteropServices;
using Hsi.ML.Models;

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
        EnviMapInfo.Write(header, scene.Raster.Placement);
        if (scene.NoDataValue is { } noData)
            header.Add("data ignore value", (double)(float)noData);
        DescribeBands(header, scene.Raster.BandInfo);

        HashSet<int> used = [.. scene.UsedBands];
        if (used.Count < bands.Length)
            header.AddList("bbl", bands.Select(band => used.Contains(band) ? 1 : 0));
        return header;
    }

    private static void DescribeBands(EnviHeaderBuilder header, Bands bands)
    {
        void AddKnown<T>(string key, IReadOnlyList<T>? values)
        {
            if (values is not null)
                header.AddList(key, values);
        }

        if (bands.Wavelengths is not null)
            header.Add("wavelength units", "Nanometers");
        AddKnown("wavelength", bands.Wavelengths);
        AddKnown("fwhm", bands.Widths);
        AddKnown("band names", bands.Names);
        AddKnown("data gain values", bands.Scales);
        AddKnown("data offset values", bands.Offsets);
    }
}
