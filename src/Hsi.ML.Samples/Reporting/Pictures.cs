using SkiaSharp;

namespace Hsi.ML.Samples.Reporting;

/// <summary>Plain pictures of a scene, as PNG bytes.</summary>
internal static class Pictures
{
    private const int PreferredSide = 768, LongestSide = 4096;

    /// <summary>A small scene is enlarged by a whole factor, and a very large one thinned.</summary>
    public static byte[] Paint(int lines, int samples, Func<int, int, SKColor> colourAt)
    {
        int longest = Math.Max(lines, samples), zoom = Math.Max(1, PreferredSide / longest);
        int step = (longest - 1) / LongestSide + 1;
        using var picture = new SKBitmap((samples * zoom - 1) / step + 1, (lines * zoom - 1) / step + 1);
        picture.Pixels = [.. Enumerable.Range(0, picture.Width * picture.Height)
            .Select(pixel => colourAt(pixel / picture.Width * step / zoom, pixel % picture.Width * step / zoom))];
        return Encode(picture);
    }

    public static byte[] Encode(SKBitmap picture)
    {
        using SKData png = picture.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    }

    public static SKColor ToSkia(this System.Drawing.Color colour) => new(colour.R, colour.G, colour.B);
}
