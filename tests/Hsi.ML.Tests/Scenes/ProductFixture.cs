using System.Runtime.InteropServices;
using PureHDF;

namespace Hsi.ML.Tests.Scenes;

/// <summary>Builds sensors' products from their documented layouts, whole or without one part.</summary>
internal static class ProductFixture
{
    public static readonly double[] EmitTransform = [10, 0.5, 0, 50, 0, -0.5];

    public static void WriteEnmap(string folder)
    {
        const short None = short.MinValue;
        short[] values = [1, None, 2, None, None, None];
        File.WriteAllBytes(Path.Combine(folder, "E-SPECTRAL_IMAGE.BSQ"), MemoryMarshal.AsBytes(values.AsSpan()));
        File.WriteAllText(
            Path.Combine(folder, "E-SPECTRAL_IMAGE.HDR"),
            "ENVI\nlines = 1\nsamples = 2\nbands = 3\ndata type = 2\ninterleave = bsq\n"
            + "map info = {UTM, 1, 1, 600000, 5000000, 30, 30, 32, North, WGS-84}\n");
        int[] centres = [990, 900, 1400];
        IEnumerable<string> bands = centres.Select((centre, band) =>
            $"<bandID number='{band + 1}'><wavelengthCenterOfBand>{centre}</wavelengthCenterOfBand>"
            + "<FWHMOfBand>6.5</FWHMOfBand><GainOfBand>0.0001</GainOfBand><OffsetOfBand>0</OffsetOfBand></bandID>");
        File.WriteAllText(
            Path.Combine(folder, "E-metadata.xml"),
            "<level_X><product><bandStatistics><bandID number='1'/></bandStatistics></product><specific>"
            + $"<bandCharacterisation>{string.Concat(bands)}</bandCharacterisation></specific></level_X>");
    }

    public static string WriteEmit(string path, string without = "")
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
        file.Write(path);
        return path;
    }

    public static string WritePrisma(string path, string without = "")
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
        file.Write(path);
        return path;
    }
}
