using Hsi.ML.Models;
using Hsi.ML.Scenes;
using Hsi.ML.Scenes.Formats;

namespace Hsi.ML.Geo.Gdal;

/// <summary>What GDAL says about an image.</summary>
internal sealed class GdalRaster(string driver, string dataType) : Raster
{
    private static readonly string[] Domains = ["", "IMAGERY", "ENVI"];

    public override string Format => $"{driver} (through GDAL)";

    public override string DataType => dataType;

    public required string FullPath { get; init; }

    public required GdalBand[] Sources { get; init; }

    /// <summary>The numbers of the alpha bands.</summary>
    public required int[] Alphas { get; init; }

    public static GdalRaster Describe(Dataset dataset, string fullPath, IEnumerable<string> sources)
    {
        GdalBand[] all = [.. Enumerable.Range(1, dataset.BandCount).Select(number => GdalBand.Read(dataset, number))];
        GdalBand[] measured = all.All(band => band.IsAlpha) ? all : [.. all.Where(band => !band.IsAlpha)];

        // A class image must have one band. A scene keeps its alpha as a bad band, so that the others keep their place.
        GdalBand[] bands = measured.Length == 1 ? measured : all;
        nint[] handles = [.. bands.Select(band => dataset.Band(band.Number))];
        var raster = new GdalRaster(dataset.Driver, NameType(measured))
        {
            FullPath = fullPath,
            Sources = bands,
            Alphas = [.. all.Except(measured).Select(band => band.Number)],
            Lines = Native.GDALGetRasterYSize(dataset.Handle),
            Samples = Native.GDALGetRasterXSize(dataset.Handle),
            Bands = bands.Length,
            Files = [.. dataset.ListFiles().Where(File.Exists).Select(Path.GetFullPath).Union([fullPath, .. sources])],
            BandInfo = ReadBands(handles),
            BadBands = [.. bands.Except(measured).Select(band => band.Number - 1)],
            NoDataValue = measured.All(band => band.NoData.Equals(measured[0].NoData)) ? measured[0].NoData : null,
            Georeference = ReadGeoreference(dataset),
            Legend = bands.Length == 1 ? GdalLegend.Read(handles[0]) : null,
        };
        raster.DescribeBands(
            ReadItems(null, dataset.Handle).Concat(handles.SelectMany((handle, band) => ReadItems(band, handle))));
        return raster;
    }

    public static Georeference? ReadGeoreference(Dataset dataset)
    {
        // GDAL's stand-in for no geotransform is the identity.
        double[] grid = new double[6];
        if (Native.GDALGetGeoTransform(dataset.Handle, grid) != 0 || grid is [0, 1, 0, 0, 0, 1])
            return null;
        if (!grid.All(double.IsFinite))
            throw new InvalidDataException("Its geotransform is not six finite numbers.");

        string system = Native.Text(Native.GDALGetProjectionRef(dataset.Handle));
        return new Georeference(grid, system.Length > 0 ? system : null);
    }

    public override IRasterReader OpenReader() => new GdalReader(this);

    private static string NameType(GdalBand[] bands)
    {
        if (bands.All(band => band.IsSignedByte))
            return "int8";

        int type = bands.Select(band => band.Type).Aggregate(Native.GDALDataTypeUnion);
        string name = Native.Text(Native.GDALGetDataTypeName(type)).ToLowerInvariant();
        return name == "byte" ? "uint8" : name;
    }

    private static Bands ReadBands(nint[] bands)
    {
        static double Scale(nint band) =>
            Native.GDALGetRasterScale(band, out _) is not 0 and var scale && double.IsFinite(scale) ? scale : 1;
        static double Offset(nint band) =>
            Native.GDALGetRasterOffset(band, out _) is var offset && double.IsFinite(offset) ? offset : 0;

        return new Bands(bands.Length)
        {
            Names = [.. bands.Select(band => Native.Text(Native.GDALGetDescription(band)))],
            Scales = [.. bands.Select(Scale)],
            Offsets = [.. bands.Select(Offset)],
        };
    }

    private static IEnumerable<(int? Band, string Name, string Value)> ReadItems(int? band, nint owner) =>
        Domains.SelectMany(domain => Dataset.ReadMetadata(owner, domain)).Select(item => (band, item.Name, item.Value));
}
