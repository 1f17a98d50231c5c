using System.Numerics.Tensors;
using Hsi.ML.Scenes.Formats;

namespace Hsi.ML.Scenes;

/// <summary>Reads a scene's used bands, with no-data as NaN, for one thread.</summary>
internal sealed class SceneReader(Scene scene, int[] bands) : IDisposable
{
    private readonly IRasterReader _reader = scene.Raster.OpenReader();
    private float[]? _block;

    /// <summary>Headers often round the extreme float to six digits, which names a neighbour of it.</summary>
    public static float ExtremeMeantBy(float noData) =>
        Math.Abs(noData) is >= 3.4028e38f and < float.MaxValue ? float.CopySign(float.MaxValue, noData) : noData;

    public void ReadLines(int firstLine, int lineCount, Span<float> pixels)
    {
        pixels = pixels[..(lineCount * scene.Samples * bands.Length)];
        _reader.ReadLines(firstLine, lineCount, bands, pixels);
        if (scene.NoDataValue is { } noData)
            MaskNoData(pixels, (float)noData);
    }

    /// <summary>Reads one of the scene's blocks into a buffer that the next call reuses.</summary>
    public ArraySegment<float> ReadBlock(int block)
    {
        (int firstLine, int lineCount) = scene.GetBlock(block);
        _block ??= GC.AllocateUninitializedArray<float>(scene.LinesPerBlock * scene.Samples * bands.Length);
        ReadLines(firstLine, lineCount, _block);
        return new ArraySegment<float>(_block, 0, lineCount * scene.Samples * bands.Length);
    }

    public void Dispose() => _reader.Dispose();

    private void MaskNoData(Span<float> pixels, float noData)
    {
        // No sensor measures -9999, so it spoils a spectrum even in one band. A dark band may well measure 0.
        if (noData is <= -999 or >= 1e30f)
        {
            pixels.Replace(noData, float.NaN);
            if (ExtremeMeantBy(noData) != noData)
                pixels.Replace(ExtremeMeantBy(noData), float.NaN);
            return;
        }

        for (int start = 0; start < pixels.Length; start += bands.Length)
        {
            Span<float> pixel = pixels.Slice(start, bands.Length);
            if (pixel[0] == noData && IsFilledWith(pixel, noData))
                pixel.Fill(float.NaN);
        }
    }

    private static bool IsFilledWith(ReadOnlySpan<float> pixel, float value) =>
        TensorPrimitives.Min(pixel) == value
        && TensorPrimitives.Max(pixel) == value;
}
