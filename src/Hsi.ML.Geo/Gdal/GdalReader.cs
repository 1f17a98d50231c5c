using System.Numerics;
using Hsi.ML.Scenes.Formats;

namespace Hsi.ML.Geo.Gdal;

/// <summary>Reads an image through a dataset of its own, since GDAL's cannot be shared between threads.</summary>
internal sealed class GdalReader : IRasterReader
{
    private const int Float32 = 6;
    private const int Float64 = 7;

    private readonly GdalRaster _raster;
    private readonly Dataset _dataset;
    private float[] _mask = [];

    public GdalReader(GdalRaster raster)
    {
        _raster = raster;
        using var scope = GdalScope.ForReading();
        _dataset = Dataset.TryOpen(raster.FullPath) ?? throw Failure();
    }

    public void ReadLines(int firstLine, int lineCount, ReadOnlySpan<int> bands, Span<float> pixels)
    {
        if (lineCount == 0 || bands.IsEmpty)
            return;

        GdalBand[] sources = Array.ConvertAll(bands.ToArray(), band => _raster.Sources[band]);
        pixels = pixels[..(lineCount * _raster.Samples * sources.Length)];
        using var scope = GdalScope.ForReading();
        Read(firstLine, lineCount, 0, _raster.Samples, sources, pixels, Float32);
        if (_raster.NoDataValue is null)
            HideOwnNoData(sources, pixels);

        foreach (int alpha in _raster.Alphas)
            Hide(_dataset.Band(alpha), firstLine, lineCount, [.. Enumerable.Range(0, sources.Length)], pixels);
        foreach (var masked in Enumerable.Range(0, sources.Length).GroupBy(slot => sources[slot].MaskOwner))
        {
            if (masked.Key != 0)
                Hide(Native.GDALGetMaskBand(_dataset.Band(masked.Key)), firstLine, lineCount, [.. masked], pixels);
        }
    }

    public double[] ReadPixel(int line, int sample)
    {
        double[] spectrum = new double[_raster.Bands];
        using var scope = GdalScope.ForReading();
        Read(line, 1, sample, 1, _raster.Sources, spectrum.AsSpan(), Float64);
        return spectrum;
    }

    public void Dispose() => _dataset.Dispose();

    // Where the bands disagree about no-data, no one value can stand for it.
    private static void HideOwnNoData(GdalBand[] sources, Span<float> pixels)
    {
        for (int slot = 0; slot < sources.Length; slot++)
        {
            if (sources[slot].NoData is not { } noData)
                continue;

            for (int index = slot; index < pixels.Length; index += sources.Length)
            {
                if (pixels[index] == (float)noData)
                    pixels[index] = float.NaN;
            }
        }
    }

    private unsafe void Read<T>(
        int line, int lines, int sample, int samples, GdalBand[] bands, Span<T> values, int type)
        where T : unmanaged, INumber<T>
    {
        int pixelBytes = bands.Length * sizeof(T);
        fixed (T* start = values)
        {
            Check(Native.GDALDatasetRasterIO(
                _dataset.Handle, write: 0, sample, line, samples, lines, start, samples, lines, type, bands.Length,
                Array.ConvertAll(bands, band => band.Number), pixelBytes, samples * pixelBytes, sizeof(T)));
        }

        foreach (int slot in Enumerable.Range(0, bands.Length).Where(slot => bands[slot].IsSignedByte))
        {
            for (int index = slot; index < values.Length; index += bands.Length)
                values[index] = T.CreateChecked((sbyte)int.CreateChecked(values[index]));
        }
    }

    private void Hide(nint mask, int firstLine, int lines, int[] slots, Span<float> pixels)
    {
        int samples = _raster.Samples;
        int count = lines * samples;
        if (_mask.Length < count)
            _mask = new float[count];
        Check(Native.GDALRasterIO(mask, write: 0, 0, firstLine, samples, lines, _mask, samples, lines, Float32, 0, 0));

        int bands = pixels.Length / count;
        for (int pixel = 0; pixel < count; pixel++)
        {
            if (_mask[pixel] != 0)
                continue;

            foreach (int slot in slots)
                pixels[pixel * bands + slot] = float.NaN;
        }
    }

    // Some drivers report a source that they could not read, and still return success.
    private void Check(int result)
    {
        const int Failed = 3;
        if (result >= Failed || Native.CPLGetLastErrorType() >= Failed)
            throw Failure();
    }

    private InvalidDataException Failure() => new($"Cannot read '{_raster.FullPath}'. {GdalScope.LastError}");
}
