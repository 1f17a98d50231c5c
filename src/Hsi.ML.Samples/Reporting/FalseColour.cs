using Hsi.ML.Scenes;
using SkiaSharp;

namespace Hsi.ML.Samples.Reporting;

/// <summary>Three bands of a scene as red, green and blue, each stretched over most of its values.</summary>
internal sealed class FalseColour(Scene scene)
{
    private const int LongestSide = 1024;
    private const double Clipped = 0.02;

    // Colour infrared, in which plants are red.
    private static readonly double[] Nanometres = [850, 650, 550];

    private readonly int[] _slots = ChooseSlots(scene);

    public string Description => scene.Wavelengths is { } wavelengths
        ? $"{string.Join(", ", _slots.Select(slot => $"{wavelengths[scene.UsedBands[slot]]:F0}"))} nm"
        : $"bands {string.Join(", ", _slots.Select(slot => scene.UsedBands[slot] + 1))}";

    public byte[] Draw()
    {
        int step = (Math.Max(scene.Lines, scene.Samples) - 1) / LongestSide + 1, bands = scene.UsedBands.Count;
        int height = (scene.Lines - 1) / step + 1, width = (scene.Samples - 1) / step + 1;
        float[][] channels = [.. _slots.Select(_ => new float[height * width])];
        float[] line = new float[scene.Samples * bands];
        for (int y = 0; y < height; y++)
        {
            scene.ReadLines(y * step, 1, line);
            foreach ((float[] channel, int slot) in channels.Zip(_slots))
            {
                for (int x = 0; x < width; x++)
                    channel[y * width + x] = line[x * step * bands + slot];
            }
        }

        byte[][] levels = Array.ConvertAll(channels, Stretch);
        return Pictures.Paint(height, width, (y, x) =>
            new SKColor(levels[0][y * width + x], levels[1][y * width + x], levels[2][y * width + x]));
    }

    private static int[] ChooseSlots(Scene scene)
    {
        int count = scene.UsedBands.Count;
        int[] nearest = scene.Wavelengths is { } wavelengths
            ? Array.ConvertAll(Nanometres, wanted =>
                Enumerable.Range(0, count).MinBy(slot => Math.Abs(wavelengths[scene.UsedBands[slot]] - wanted)))
            : [];
        return nearest.Distinct().Count() == 3 ? nearest : [count * 2 / 3, count * 4 / 9, count / 7];
    }

    private static byte[] Stretch(float[] values)
    {
        float[] sorted = [.. values.Where(float.IsFinite).DefaultIfEmpty().Order()];
        int clipped = (int)(Clipped * sorted.Length);
        (float low, float range) = (sorted[clipped], sorted[^(clipped + 1)] - sorted[clipped]);
        return Array.ConvertAll(values, value =>
            float.IsFinite(value) && range > 0 ? (byte)Math.Clamp(255 * (value - low) / range, 0, 255) : (byte)0);
    }
}
