using System.Globalization;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Scenes;
using SkiaSharp;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

public sealed class ClusterTests : IDisposable
{
    private readonly Workspace _hsi = new();

    public void Dispose() => _hsi.Dispose();

    [Theory]
    [InlineData("som")]
    [InlineData("gsom --set MaximumUnits=15")]
    [InlineData("gas")]
    public void TheSpectraAndThePicturesAreThoseOfTheClusterMap(string method)
    {
        string output = _hsi.Succeed($"cluster --data ./scene.hdr --method {method} --prominence 1.5 --output ./out");

        var clusters = ClassMap.Open(_hsi["out/clusters.hdr"]);
        Assert.InRange(clusters.Legend.Count, 2, Height * Width / 4);
        Assert.Equal(clusters.Legend.Select(entry => entry.Id), Ids(clusters).Distinct().Order());
        Assert.Matches($@"quantisation error \d.*\nFound {clusters.Legend.Count} clusters", output);
        AssertSpectra(clusters);
        AssertPictures(clusters);
    }

    private void AssertSpectra(ClassMap clusters)
    {
        ILookup<int, float[]> members = Ids(clusters).Zip(EnviFixture.ReadAll(_hsi.Scene).Chunk(Bands))
            .ToLookup(pixel => pixel.First, pixel => pixel.Second);
        string[][] rows = [.. File.ReadLines(_hsi["out/cluster-spectra.csv"]).Select(line => line.Split(','))];

        Assert.Equal(["Wavelength (nm)", .. clusters.Legend.Select(entry => entry.Name)], rows[0]);
        Assert.Equal(Bands, rows.Length - 1);
        Assert.All(rows[1..], (row, band) => Assert.Equal(
            clusters.Legend.Select(entry => members[entry.Id].Average(spectrum => (double)spectrum[band]))
                .Prepend(_hsi.Scene.Wavelengths[band]),
            row.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            (a, b) => Math.Abs(a - b) <= 1e-4 * Math.Abs(a)));
    }

    private void AssertPictures(ClassMap clusters)
    {
        Picture Open(string name) => new(_hsi[$"out/{name}.png"]);
        SKColor[] unitColours = Open("lattice-rgb").ReadScene();
        HashSet<SKColor> panels = Open("u-matrix").FindColours();
        var scale = new ScottPlot.Colormaps.Viridis();
        HashSet<SKColor> extremes = [scale.GetColor(0).ToSKColor(), scale.GetColor(1).ToSKColor()];

        Assert.Equal(Picture.ColoursOf(clusters), Open("clusters").ReadMap());
        Assert.InRange(Open("cluster-spectra").Span(Picture.ColourOf(clusters.Legend[0])), 0.4, 1);
        Assert.Subset(Open("component-planes").FindColours(), extremes);
        Assert.Subset(panels, extremes.Concat(Picture.ColoursOf(clusters)).ToHashSet());

        // A pixel has the colour of its unit, which in up to three dimensions is its own. A unit has one cluster.
        Assert.Equal(unitColours.Distinct().Count(), unitColours.Zip(Ids(clusters)).Distinct().Count());
        Assert.True(unitColours.Distinct().Count() > clusters.Legend.Count);
    }
}
