namespace Hsi.ML.Scenes.Formats;

/// <summary>Reads the stored values of a <see cref="Raster"/> for one thread. Callers check the arguments.</summary>
internal interface IRasterReader : IDisposable
{
    /// <summary>Reads the given bands, which ascend, ordered by line, then sample, then band.</summary>
    void ReadLines(int firstLine, int lineCount, ReadOnlySpan<int> bands, Span<float> pixels);

    /// <summary>Reads every band of a pixel without rounding to single precision.</summary>
    double[] ReadPixel(int line, int sample);
}
