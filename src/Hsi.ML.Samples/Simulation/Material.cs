using System.Drawing;

namespace Hsi.ML.Samples.Simulation;

/// <summary>A land cover: a canopy over a mineral background, with its own absorption features.</summary>
/// <param name="Name">The class name.</param>
/// <param name="Color">The colour on a map.</param>
/// <param name="Cover">The share of the ground under leaves.</param>
/// <param name="Albedo">The background's reflectance at 400 nm.</param>
/// <param name="Slope">How much that reflectance has risen by the short-wave infrared.</param>
/// <param name="RedEdge">Where the leaves turn bright, in nanometres.</param>
/// <param name="Features">Absorptions that set the material apart.</param>
internal sealed record Material(
    string Name, Color Color, double Cover, double Albedo, double Slope, double RedEdge, Absorption[] Features)
{
    public static readonly Material[] Common =
    [
        new("Maize", Color.Gold, 0.72, 0.08, 0.22, 722, [new(1200, 45, 0.05), new(1730, 35, 0.04)]),
        new("Soybean", Color.YellowGreen, 0.62, 0.08, 0.22, 717, [new(970, 35, 0.05), new(2170, 40, 0.07)]),
        new("Pasture", Color.MediumSeaGreen, 0.45, 0.09, 0.26, 712, [new(2100, 60, 0.10), new(1730, 35, 0.04)]),
        new("Forest", Color.DarkGreen, 0.88, 0.04, 0.08, 726, [new(1680, 60, 0.10), new(1100, 400, 0.18)]),
        new("Clay soil", Color.Peru, 0.06, 0.10, 0.28, 712, [new(2205, 25, 0.12)]),
        new("Iron-rich soil", Color.Firebrick, 0.06, 0.08, 0.25, 712, [new(900, 110, 0.09), new(490, 50, 0.15)]),
    ];

    public static readonly Material[] Rare =
    [
        new("Pond", Color.RoyalBlue, 0.02, 0.07, -0.06, 705, [new(1000, 200, 0.6)]),
        new("Limestone", Color.Gainsboro, 0.03, 0.18, 0.22, 712, [new(2335, 30, 0.18)]),
    ];

    /// <summary>The reflectance at a wavelength in nanometres, for one pixel's state of growth and moisture.</summary>
    public double Reflectance(double wavelength, double vigor, double moisture)
    {
        double visible = 0.04 + 0.06 * Absorption.Bell(wavelength, 552, 32);
        double infrared = 0.50 - 0.28 * Step(wavelength, 1500, 220);
        double leaves = double.Lerp(visible, infrared, Step(wavelength, RedEdge + 1.5 * vigor, 14));
        double ground = Albedo + Slope * (1 - Math.Exp((400 - wavelength) / 450));
        double cover = Math.Clamp(Cover + 0.05 * vigor, 0, 1);

        double water = (0.15 + 0.5 * cover) * Math.Exp(0.12 * moisture);
        double depth = water * (Absorption.Bell(wavelength, 1450, 55) + 1.7 * Absorption.Bell(wavelength, 1940, 70));
        foreach (Absorption feature in Features)
            depth += feature.Depth * Absorption.Bell(wavelength, feature.Center, feature.Width);
        return double.Lerp(ground, leaves, cover) * Math.Exp(-depth);
    }

    private static double Step(double x, double middle, double width) => 1 / (1 + Math.Exp((middle - x) / width));
}

/// <summary>A bell-shaped dip in a spectrum. The centre and width are in nanometres.</summary>
internal readonly record struct Absorption(double Center, double Width, double Depth)
{
    public static double Bell(double x, double center, double width)
    {
        double distance = (x - center) / width;
        return Math.Exp(-0.5 * distance * distance);
    }
}
