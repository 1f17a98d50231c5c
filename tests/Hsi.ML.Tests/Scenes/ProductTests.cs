using System.Runtime.InteropServices;
using Hsi.ML.Scenes;
using Hsi.ML.Scenes.Labels;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;
using PureHDF;

namespace Hsi.ML.Tests.Scenes;

/// <summary>Products that are built from their documented layouts.</summary>
public sealed class ProductTests : IDisposable
{
    private static readonly double[] EmitTransform = [10, 0.5, 0, 50, 0, -0.5];

    // The swath's two lines are the classes 1 and 2. It lies turned on the ground, and its last pixel has no data.
    private static readonly int[] EmitMap = [0, 1, 2, 0, 1, 1, 2, 2, 0, 1, 0, 0];

    private readonly TempFolder _folder = new();
    private readonly MLContext _ml = new(seed: 1);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("E-SPECTRAL_IMAGE.BSQ")]
    [InlineData("E-SPECTRAL_IMAGE.HDR")]
    [InlineData("E-metadata.xml")]
    [InlineData("")]
    public void EnmapOpensByAnyOfItsParts(string name)
    {
        WriteEnmap();

        Scene scene = Scene.Open(_folder[name]);

        Assert.Equal([990, 900, 1400], scene.Wavelengths!);
        Assert.Equal([0, 1], scene.UsedBands);
        Assert.Equal([6.5, 6.5], scene.BandInfo.Widths!);
        Assert.Equal([1e-4, 1e-4], scene.BandInfo.Scales!);
        Assert.Equal([1, 2, float.NaN, float.NaN], EnviFixture.ReadAll(scene));
        Assert.Equal(32632, scene.Georeference!.EpsgCode);
        Assert.Contains(_folder["E-metadata.xml"], scene.Files);
    }

    [Fact]
    public void APartialEnmapProductNamesWhatIsMissing()
    {
        WriteEnmap();
        string xml = _folder["E-metadata.xml"];
        File.WriteAllText(xml, File.ReadAllText(xml).Replace("GainOfBand", "Other"));
        Assert.Contains("GainOfBand", Assert.Throws<InvalidDataException>(() => Scene.Open(xml)).Message);

        File.Move(xml, _folder["Other-METADATA.XML"]);
        var error = Assert.Throws<FileNotFoundException>(() => Scene.Open(_folder["Other-METADATA.XML"]));
        Assert.Contains("Other-SPECTRAL_IMAGE", error.Message);
        Assert.Null(Scene.Open(_folder["E-SPECTRAL_IMAGE.BSQ"]).Wavelengths);
    }

    [Fact]
    public void AnEmitSwathIsMappedOnTheGround()
    {
        Scene scene = Scene.Open(WriteEmit());
        Assert.Equal((2, 3), (scene.Lines, scene.Samples));
        Assert.Equal([500, 600], scene.BandInfo.Wavelengths!);
        var labels = new ClassMap([1, 1, 1, 2, 2, 0], scene, legend: null);
        ITransformer model = _ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(_ml.MulticlassClassification.Trainers.MinimumDistance())
            .Fit(_ml.Data.LoadLabeledPixels(scene, labels));
        var options = new ClassifySceneOptions { ConfidencePath = _folder["sure.tif"] };

        ClassMap inMemory = _ml.MulticlassClassification.ClassifyScene(model, scene);
        var summary = _ml.MulticlassClassification.ClassifyScene(model, scene, _folder["map.tif"], options);
        labels.Save(_folder["labels.tif"]);

        foreach (ClassMap map in new[] { inMemory, OpenMap("map.tif"), OpenMap("labels.tif") })
        {
            Assert.Equal(EmitMap, map.Ids.ToArray());
            Assert.Equal(EmitTransform, map.Georeference!.GeoTransform);
            Assert.Equal((4, 4326), (map.Samples, map.Georeference.EpsgCode));
        }

        Assert.Equal(5, summary.UnclassifiedCount);
        float[] confidence = EnviFixture.ReadAll(Scene.Open(_folder["sure.tif"]));
        Assert.Equal(EmitMap.Select(id => id == 0), confidence.Select(float.IsNaN));
    }

    [Fact]
    public void LabelsOnTheGroundTakeEachPixelOfASwathOnce()
    {
        string path = WriteEmit();
        var place = new Georeference(EmitTransform, epsgCode: 4326);

        // The two cells of one pixel differ.
        var labels = new ClassMap([0, 1, 2, 0, 1, 1, 2, 1, 0, 0, 0, 0], 3, 4, georeference: place);
        labels.Save(_folder["labels.tif"]);
        var strip = new LabelShape("7") { Polygons = [[[(10, 49), (11, 49), (11, 50), (10, 50)]]] };

        Assert.Equal([1, 1, 0, 2, 0, 0], labels.PlaceOn(Scene.Open(path)).Ids.ToArray());
        Assert.Equal([1, 1, 2], _ml.Data.LoadLabeledPixels(path, _folder["labels.tif"]).GetColumn<int>("Label"));
        ClassMap painted = new LabelLayer([strip]) { EpsgCode = 4326 }.PlaceOn(Scene.Open(path), null);
        Assert.Equal([7, 7, 0, 0, 0, 0], painted.Ids.ToArray());
    }

    [Theory]
    [InlineData("glt_y")]
    [InlineData("geotransform")]
    [InlineData("wavelengths")]
    public void APartialEmitProductNamesWhatIsMissing(string part) =>
        Assert.Contains(part, Assert.Throws<InvalidDataException>(() => Scene.Open(WriteEmit(part))).Message);

    [Fact]
    public void PrismaJoinsItsDetectorsInAscendingWavelength()
    {
        Scene scene = Scene.Open(WritePrisma());

        Assert.Equal([500, 950, 970, 2000], scene.Wavelengths!);
        Assert.Equal([8, 11, 9, 12], scene.BandInfo.Widths!);
        Assert.Equal([0, 0.25, 0, 0.25], scene.BandInfo.Offsets!);
        Assert.Equal(0.5 / 65535, scene.BandInfo.Scales![1]);
        Assert.Equal([3, 13, 1, 11, 4, 14, 2, 12], EnviFixture.ReadAll(scene));
        Assert.Equal([4, 14, 2, 12], scene.ReadPixel(0, 1));
        Assert.Equal([499985, 30, 0, 4000015, 0, -30], scene.Georeference!.GeoTransform);
        Assert.Equal(32633, scene.Georeference.EpsgCode);
    }

    [Theory]
    [InlineData("SWIR_Cube")]
    [InlineData("List_Cw_Vnir")]
    [InlineData("L2ScaleSwirMax")]
    [InlineData("Epsg_Code")]
    public void APartialPrismaProductNamesWhatIsMissing(string part) =>
        Assert.Contains(part, Assert.Throws<InvalidDataException>(() => Scene.Open(WritePrisma(part))).Message);

    private ClassMap OpenMap(string name) => ClassMap.Open(_folder[name]);

    private void WriteEnmap()
    {
        const short None = short.MinValue;
        short[] values = [1, None, 2, None, None, None];
        File.WriteAllBytes(_folder["E-SPECTRAL_IMAGE.BSQ"], MemoryMarshal.AsBytes(values.AsSpan()));
        File.WriteAllText(
            _folder["E-SPECTRAL_IMAGE.HDR"],
            "ENVI\nlines = 1\nsamples = 2\nbands = 3\ndata type = 2\ninterleave = bsq\n"
            + "map info = {UTM, 1, 1, 600000, 5000000, 30, 30, 32, North, WGS-84}\n");
        int[] centres = [990, 900, 1400];
        IEnumerable<string> bands = centres.Select((centre, band) =>
            $"<bandID number='{band + 1}'><wavelengthCenterOfBand>{centre}</wavelengthCenterOfBand>"
            + "<FWHMOfBand>6.5</FWHMOfBand><GainOfBand>0.0001</GainOfBand><OffsetOfBand>0</OffsetOfBand></bandID>");
        File.WriteAllText(
            _folder["E-metadata.xml"],
            "<level_X><product><bandStatistics><bandID number='1'/></bandStatistics></product><specific>"
            + $"<bandCharacterisation>{string.Concat(bands)}</bandCharacterisation></specific></level_X>");
    }

    private string WriteEmit(string without = "")
    {
        float[] cube = [1, 2, 0, 1, 2, 0, 1, 2, 0, 5, 1, 0, 5, 1, 0, -9999, -9999, -9999];
        var bands = new H5Group
        {
            ["wavelengths"] = new float[] { 500, 600, 1380 },
            ["fwhm"] = new float[] { 8, 8, 9 },
            ["good_wavelengths"] = new byte[] { 1, 1, 0 },
        };
        var location = new H5Group
        {
            ["glt_x"] = new H5Dataset(new[] { 0, 1, 1, 0, 2, 2, 2, 2, 0, 3, 3, 0 }, fileDims: [3, 4]),
            ["glt_y"] = new H5Dataset(new[] { 0, 1, 2, 0, 1, 1, 2, 2, 0, 1, 2, 0 }, fileDims: [3, 4]),
        };
        var file = new H5File
        {
            ["reflectance"] = new H5Dataset(cube, fileDims: [2, 3, 3]),
            ["sensor_band_parameters"] = bands,
            ["location"] = location,
            Attributes = new() { ["geotransform"] = EmitTransform },
        };
        bands.Remove(without);
        location.Remove(without);
        file.Attributes.Remove(without);
        file.Write(_folder["emit.nc"]);
        return _folder["emit.nc"];
    }

    private string WritePrisma(string without = "")
    {
        var fields = new H5Group
        {
            ["VNIR_Cube"] = new H5Dataset(new ushort[] { 0, 0, 1, 2, 3, 4 }, fileDims: [1, 3, 2]),
            ["SWIR_Cube"] = new H5Dataset(new ushort[] { 11, 12, 13, 14, 0, 0 }, fileDims: [1, 3, 2]),
        };
        var swaths = new H5Group { ["PRS_L2D_HCO"] = new H5Group { ["Data Fields"] = fields } };
        var file = new H5File
        {
            ["HDFEOS"] = new H5Group { ["SWATHS"] = swaths },
            Attributes = new()
            {
                ["List_Cw_Vnir"] = new float[] { 0, 970, 500 },
                ["List_Fwhm_Vnir"] = new float[] { 0, 9, 8 },
                ["List_Cw_Swir"] = new float[] { 2000, 950, 0 },
                ["List_Fwhm_Swir"] = new float[] { 12, 11, 0 },
                ["L2ScaleVnirMin"] = 0f,
                ["L2ScaleVnirMax"] = 1f,
                ["L2ScaleSwirMin"] = 0.25f,
                ["L2ScaleSwirMax"] = 0.75f,
                ["Product_ULcorner_easting"] = 500000f,
                ["Product_ULcorner_northing"] = 4000000f,
                ["Product_LRcorner_easting"] = 500030f,
                ["Product_LRcorner_northing"] = 4000000f,
                ["Epsg_Code"] = 32633u,
            },
        };
        fields.Remove(without);
        file.Attributes.Remove(without);
        file.Write(_folder["prisma.he5"]);
        return _folder["prisma.he5"];
    }
}
