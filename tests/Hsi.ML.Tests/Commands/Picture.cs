using Hsi.ML.Scenes;
using SkiaSharp;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

/// <summary>A decoded PNG that the program drew of a <see cref="Workspace"/>.</summary>
internal sealed class Picture
{
    private const int Zoom = 32, MapMargin = 20;

    private readonly SKColor[] _pixels;
    private readonly int _width;

    public Picture(string path)
        : this(File.ReadAllBytes(path))
    {
    }

    public Picture(byte[] png)
    {
        using SKBitmap bitmap = SKBitmap.Decode(png);
        _pixels = bitmap.Pixels;
        _width = bitmap.Width;
    }

    public static SKColor ColourOf(LegendEntry entry) => new((uint)entry.Color.ToArgb());

    public static IEnumerable<SKColor> ColoursOf(ClassMap map) => Ids(map).Select(id => ColourOf(map.Legend.Find(id)));

    /// <summary>The colour of each of the scene's pixels, in a picture that holds nothing else.</summary>
    public SKColor[] ReadScene() => ReadScene(margin: 0);

    /// <summary>The colour of each of the scene's pixels, in a picture of a map beside its legend.</summary>
    public SKColor[] ReadMap() => ReadScene(MapMargin);

    /// <summary>The share of the width that has this colour somewhere, give or take the smoothing of a line.</summary>
    public double Span(SKColor colour)
    {
        bool IsNear(SKColor other) => Math.Abs(other.Red - colour.Red) + Math.Abs(other.Green - colour.Green)
            + Math.Abs(other.Blue - colour.Blue) < 60;

        bool[] columns = new bool[_width];
        for (int pixel = 0; pixel < _pixels.Length; pixel++)
            columns[pixel % _width] |= IsNear(_pixels[pixel]);
        return (double)columns.Count(true) / _width;
    }

    public HashSet<SKColor> FindColours() => [.. _pixels];

    private SKColor[] ReadScene(int margin) => [.. Enumerable.Range(0, Height * Width).Select(pixel =>
        _pixels[(margin + pixel / Width * Zoom + Zoom / 2) * _width + margin + pixel % Width * Zoom + Zoom / 2])];
}
