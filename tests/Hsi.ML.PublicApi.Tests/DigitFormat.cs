using Hsi.ML.Models;
using Hsi.ML.Scenes.Formats;

namespace Hsi.ML.PublicApi.Tests;

/// <summary>A made-up text format: a word for each pixel, and a digit for each band.</summary>
internal sealed record DigitFormat(string Ending, bool IsFallback = false) : IRasterFormat
{
    public Bands? BandInfo { get; init; }

    public Raster? TryOpen(string path)
    {
        if (!path.EndsWith(Ending, StringComparison.Ordinal))
            return null;

        string[][] words = [.. File.ReadLines(path).Select(line => line.Split(' '))];
        return new DigitRaster(words)
        {
            Lines = words.Length,
            Samples = words[0].Length,
            Bands = words[0][0].Length,
            BandInfo = BandInfo ?? new Bands(words[0][0].Length),
            Files = [Path.GetFullPath(path)],
        };
    }

    private sealed class DigitRaster(string[][] words) : Raster
    {
        public override string Format => "Digits";

        public override string DataType => "uint8";

        public override IRasterReader OpenReader() => new Reader(words);
    }

    private sealed class Reader(string[][] words) : IRasterReader
    {
        public void ReadLines(int firstLine, int lineCount, ReadOnlySpan<int> bands, Span<float> pixels)
        {
            int next = 0;
            foreach (string word in words.Skip(firstLine).Take(lineCount).SelectMany(line => line))
            {
                foreach (int band in bands)
                    pixels[next++] = word[band] - '0';
            }
        }

        public double[] ReadPixel(int line, int sample) => [.. words[line][sample].Select(char.GetNumericValue)];

        public void Dispose()
        {
        }
    }
}
