using Hsi.ML.Samples.Files;
using Hsi.ML.Scenes;
using SkiaSharp;

namespace Hsi.ML.Samples.Reporting;

/// <summary>Draws a class map beside its legend. Every pixel stays a sharp square of its class's colour.</summary>
internal static class MapPicture
{
    private const int PreferredSide = 768;
    private const int Margin = 20;
    private const int RowHeight = 26;
    private const int Swatch = 18;
    private const int TextIndent = Swatch + 8;
    private const int TextSize = 16;
    private const int WidestName = 400;

    private static readonly string[] PreferredFonts = ["Segoe UI", "Helvetica", "DejaVu Sans", "Liberation Sans"];
    private static readonly LegendEntry Unclassified = new(0, "Unclassified", System.Drawing.Color.Black);

    public static void Save(ClassMap map, OutputFile file, Terminal terminal)
    {
        SKTypeface? typeface = FindTypeface();
        if (typeface is null)
            terminal.Warn("No font is installed, so the legend has no names. Install one, such as DejaVu Sans.");

        using SKBitmap picture = Draw(map, typeface);
        using SKData png = picture.Encode(SKEncodedImageFormat.Png, quality: 100) ?? throw TooLarge(map);
        file.Write(png.SaveTo);
    }

    /// <summary>Draws the picture. With no typeface the legend shows only colours, in order of class id.</summary>
    public static SKBitmap Draw(ClassMap map, SKTypeface? typeface)
    {
        using SKBitmap pixels = Paint(map, out bool hasUnclassified);
        using SKFont? font = typeface is null ? null : new SKFont(typeface, TextSize);
        LegendEntry[] entries = hasUnclassified ? [.. map.Legend, Unclassified] : [.. map.Legend];

        int zoom = Math.Max(1, PreferredSide / Math.Max(map.Lines, map.Samples));
        var frame = SKRectI.Create(Margin, Margin, map.Samples * zoom, map.Lines * zoom);
        int rows = Math.Min(entries.Length, Math.Max(frame.Height, PreferredSide) / RowHeight);
        int columns = (entries.Length + rows - 1) / rows;
        float nameWidth = Math.Min(WidestName, entries.Max(entry => font?.MeasureText(entry.Name) ?? 0));
        int columnWidth = TextIndent + (int)nameWidth + Margin;

        SKBitmap picture = Allocate(
            frame.Right + Margin + columns * columnWidth, Math.Max(frame.Height, rows * RowHeight) + 2 * Margin, map);
        using var canvas = new SKCanvas(picture);
        canvas.Clear(SKColors.White);
        canvas.DrawBitmap(pixels, frame);
        foreach ((int index, LegendEntry entry) in entries.Index())
        {
            (int column, int row) = Math.DivRem(index, rows);
            DrawEntry(canvas, entry, frame.Right + Margin + column * columnWidth, Margin + row * RowHeight, font);
        }

        return picture;
    }

    private static SKBitmap Paint(ClassMap map, out bool hasUnclassified)
    {
        SKBitmap bitmap = Allocate(map.Samples, map.Lines, map);
        hasUnclassified = false;
        Span<byte> bytes = bitmap.GetPixelSpan();
        for (int line = 0; line < map.Lines; line++)
        {
            for (int sample = 0; sample < map.Samples; sample++, bytes = bytes[4..])
            {
                LegendEntry entry = map.Legend.Find(map[line, sample]) ?? Unclassified;
                hasUnclassified |= entry.Id == Unclassified.Id;
                (bytes[0], bytes[1], bytes[2], bytes[3]) = (entry.Color.R, entry.Color.G, entry.Color.B, byte.MaxValue);
            }
        }

        return bitmap;
    }

    private static void DrawEntry(SKCanvas canvas, LegendEntry entry, int left, int top, SKFont? font)
    {
        using var fill = new SKPaint { Color = new SKColor(entry.Color.R, entry.Color.G, entry.Color.B) };
        using var outline = new SKPaint { Color = SKColors.Gray, IsStroke = true };
        using var ink = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        canvas.DrawRect(left, top, Swatch, Swatch, fill);
        canvas.DrawRect(left, top, Swatch, Swatch, outline);
        if (font is not null)
            canvas.DrawText(entry.Name, left + TextIndent, top + TextSize - 1, font, ink);
    }

    private static SKBitmap Allocate(int width, int height, ClassMap map) => 4L * width * height <= int.MaxValue
        ? new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque)
        : throw TooLarge(map);

    private static InvalidOperationException TooLarge(ClassMap map) =>
        new($"A map of {map.Lines} x {map.Samples} pixels is too large for a picture. Write it as .hdr instead.");

    // ScottPlot brings the build of Skia that needs no fontconfig. With no fonts, it offers one that has no glyphs.
    public static SKTypeface? FindTypeface() => SKFontManager.Default.FontFamilies
        .OrderByDescending(PreferredFonts.Contains)
        .Select(family => SKFontManager.Default.MatchFamily(family))
        .FirstOrDefault(typeface => typeface is { GlyphCount: > 0 });
}
