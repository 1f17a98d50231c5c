using System.Text.Json;
using System.Text.Json.Nodes;
using Hsi.ML.Scenes;
using Hsi.ML.Scenes.Formats.Envi;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Scenes;

public sealed class RealSceneTests
{
    [RealDataTheory]
    [InlineData("formats/aea.dat")]
    [InlineData("formats/ang20150420t182808_corr_v1e_img_4200-4210_70-80.img")]
    [InlineData("formats/ang20150420t182808_corr_v1e_img_class_4200-4210_70-80.img")]
    [InlineData("formats/corn-kernel-hyperspectral.raw")]
    [InlineData("formats/envi_rgbsmall_bil.img")]
    [InlineData("formats/envi_rgbsmall_bip.img")]
    [InlineData("formats/envi_rgbsmall_bsq.img")]
    [InlineData("formats/uint16_envi_bigendian.dat")]
    public void FilesReadAsGdalReadsThem(string name)
    {
        JsonNode expected = JsonNode.Parse(File.ReadAllText(RealData.Reference("rasters.json")))[name];
        Scene scene = Scene.Open(Path.ChangeExtension(RealData.File(name), ".hdr"));
        float[] stored = new float[scene.Lines * scene.Samples * scene.Bands];
        using (var reader = scene.Raster.OpenReader())
            reader.ReadLines(0, scene.Lines, [.. Enumerable.Range(0, scene.Bands)], stored);
        JsonNode pixel = expected["pixel"];
        double[] firstBands = pixel["firstBands"].Deserialize<double[]>();

        Assert.Equal(
            ((int)expected["lines"], (int)expected["samples"], (int)expected["bands"]),
            (scene.Lines, scene.Samples, scene.Bands));
        Assert.Equal((double)expected["sum"], stored.Sum(value => (double)value), 1e-6);
        Assert.Equal(firstBands, scene.ReadPixel((int)pixel["line"], (int)pixel["sample"])[..firstBands.Length]);
        Assert.Equal(
            expected["geoTransform"]?.Deserialize<double[]>() ?? [],
            scene.Georeference?.GeoTransform ?? [],
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [RealDataTheory]
    [InlineData("formats/HySpexNIR.hdr", 288)]
    [InlineData("formats/IndPin_178b_Qc_P.hdr", 178)]
    public void CameraHeadersAreUnderstood(string name, int bands) =>
        Assert.Equal(bands, EnviFormat.Describe(EnviHeader.Read(RealData.File(name)), name, name).Wavelengths.Count);

    [RealDataFact]
    public void IndianPinesHasDataExactlyWhereItHasLabels()
    {
        Scene scene = Scene.Open(RealData.File("indian_pines/scene.hdr"));
        ClassMap truth = ClassMap.Open(RealData.File("indian_pines/truth.hdr"));

        Assert.Equal(10_249, new MLContext().Data.LoadLabeledPixels(scene, truth).GetRowCount());
        Assert.Equal(16, truth.Legend.Count);
        Assert.Equal(
            truth.Ids.ToArray().Select(id => id == 0),
            EnviFixture.ReadAll(scene).Chunk(200).Select(pixel => pixel.Any(float.IsNaN)));
    }
}
