using Hsi.ML.Samples.Reporting;
using SkiaSharp;

namespace Hsi.ML.Samples.Clustering;

/// <summary>Draws a map's units several times over, each panel in its own colours.</summary>
internal static class MapPanels
{
    private const int Margin = 14, TitleHeight = 24, MostColumns = 4;

    public static byte[] Draw(MapLayout layout, int side, params (string Title, SKColor[] Colours)[] panels)
    {
        int columns = Math.Min(MostColumns, panels.Length), rows = (panels.Length - 1) / columns + 1;
        int rowHeight = (int)(side * layout.Cells.Max(cell => cell.Bottom)) + TitleHeight + Margin;
        using var picture = new SKBitmap(Margin + columns * (side + Margin), Margin + rows * rowHeight);
        using var canvas = new SKCanvas(picture);
        using SKFont? font = MapPicture.FindTypeface() is { } typeface ? new SKFont(typeface, 15) : null;
        using SKPaint fill = new(), ink = new() { IsAntialias = true };
        canvas.Clear(SKColors.White);
        foreach ((int index, (string title, SKColor[] colours)) in panels.Index())
        {
            canvas.ResetMatrix();
            canvas.Translate(
                Margin + index % columns * (side + Margin), Margin + index / columns * rowHeight + TitleHeight);
            if (font is not null)
                canvas.DrawText(title, 0, -8, font, ink);
            canvas.Scale(side);
            foreach ((SKRect cell, SKColor colour) in layout.Cells.Zip(colours))
            {
                fill.Color = colour;
                canvas.DrawRect(cell, fill);
            }
        }

        return Pictures.Encode(picture);
    }

    /// <summary>From dark for the least value to bright for the greatest.</summary>
    public static SKColor[] Shade(IEnumerable<double> values)
    {
        double[] all = [.. values];
        (double least, double range) = (all.Min(), Math.Max(double.Epsilon, all.Max() - all.Min()));
        var scale = new ScottPlot.Colormaps.Viridis();
        return Array.ConvertAll(all, value => scale.GetColor((value - least) / range).ToSKColor());
    }
}
