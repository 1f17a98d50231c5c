using System.Numerics;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Hsi.ML.Scenes;

namespace Hsi.ML.Tests.Scenes;

/// <summary>A cube written by LibTiff, which shares no code with our directory, LZW and predictor readers.</summary>
public sealed record TiffFixture(int Lines, int Samples, int Bands)
{
    public Compression Compression { get; init; } = Compression.LZW;

    public string Mode { get; init; } = "w";

    public FileType? SubfileType { get; init; }

    public bool IsPlanar { get; init; }

    public bool IsTiled { get; init; }

    public bool IsPredicted { get; init; }

    public int ChunkLines { get; init; } = 16;

    public float[] Pixels => [.. Enumerable.Range(0, Lines * Samples * Bands).Select(i => (float)ValueAt(i))];

    public static Scene Open(string path, params int[] excluded) =>
        Scene.Open(path, new() { ExcludedBands = excluded });

    public static float[] ReadAll(Scene scene)
    {
        float[] pixels = new float[scene.Lines * scene.Samples * scene.UsedBands.Count];
        scene.ReadLines(0, scene.Lines, pixels);
        return pixels;
    }

    public string Write<T>(string path, SampleFormat format)
        where T : unmanaged, INumberBase<T>
    {
        using Tiff tiff = Tiff.Open(path, Mode);
        tiff.SetField(TiffTag.IMAGEWIDTH, Samples);
        tiff.SetField(TiffTag.IMAGELENGTH, Lines);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, Bands);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * MemoryMarshal.AsBytes<T>([T.Zero]).Length);
        tiff.SetField(TiffTag.SAMPLEFORMAT, format);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, IsPlanar ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, Compression);
        tiff.SetField(IsTiled ? TiffTag.TILELENGTH : TiffTag.ROWSPERSTRIP, ChunkLines);
        if (IsTiled)
            tiff.SetField(TiffTag.TILEWIDTH, 16);
        if (SubfileType is { } subfileType)
            tiff.SetField(TiffTag.SUBFILETYPE, subfileType);
        if (IsPredicted)
            tiff.SetField(TiffTag.PREDICTOR, Predictor.HORIZONTAL);

        int width = IsTiled ? 16 : Samples, depth = IsPlanar ? 1 : Bands;
        IEnumerable<T[]> chunks =
            from plane in Enumerable.Range(0, Bands / depth)
            from lines in Enumerable.Range(0, Lines).Chunk(ChunkLines)
            from samples in Enumerable.Range(0, Samples).Chunk(width)
            select (from line in Enumerable.Range(lines[0], IsTiled ? ChunkLines : lines.Length)
                    from sample in Enumerable.Range(samples[0], width)
                    from band in Enumerable.Range(plane, depth)
                    select T.CreateChecked(ValueAt((line * Samples + sample) * Bands + band))).ToArray();
        foreach ((int index, T[] values) in chunks.Index())
        {
            byte[] bytes = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
            Assert.True(0 < (IsTiled
                ? tiff.WriteEncodedTile(index, bytes, bytes.Length)
                : tiff.WriteEncodedStrip(index, bytes, bytes.Length)));
        }

        return path;
    }

    // Runs amid noise, so that LZW both repeats itself and fills its table.
    private static int ValueAt(int index) => index / 50 % 4 == 0 ? 7 : (int)((long)index * index % 8191 % 127);
}
