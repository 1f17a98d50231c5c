using System.Runtime.InteropServices;

namespace Hsi.ML.Geo.Gdal;

/// <summary>The part of GDAL's C API that is used. Call it only within a <see cref="GdalScope"/>.</summary>
/// <remarks>Text is returned as a pointer, because GDAL keeps owning it.</remarks>
internal static unsafe partial class Native
{
    public const string Library = "gdal";

    private const StringMarshalling Utf8 = StringMarshalling.Utf8;

    public static string Text(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    /// <summary>Reads a list of texts that ends with a null pointer.</summary>
    public static List<string> Texts(nint list)
    {
        var texts = new List<string>();
        while (list != 0 && ((nint*)list)[texts.Count] != 0)
            texts.Add(Text(((nint*)list)[texts.Count]));
        return texts;
    }

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint GDALVersionInfo(string request);

    [LibraryImport(Library)]
    public static partial void GDALAllRegister();

    [LibraryImport(Library)]
    public static partial void CPLPushErrorHandler(nint handler);

    [LibraryImport(Library)]
    public static partial void CPLPopErrorHandler();

    [LibraryImport(Library)]
    public static partial void CPLErrorReset();

    [LibraryImport(Library)]
    public static partial int CPLGetLastErrorType();

    [LibraryImport(Library)]
    public static partial nint CPLGetLastErrorMsg();

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint CPLGetThreadLocalConfigOption(string key, string? fallback);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial void CPLSetThreadLocalConfigOption(string key, string? value);

    [LibraryImport(Library)]
    public static partial void CSLDestroy(nint list);

    [LibraryImport(Library)]
    public static partial void VSIFree(nint memory);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint GDALIdentifyDriverEx(string path, uint flags, nint drivers, nint siblings);

    [LibraryImport(Library)]
    public static partial int GDALGetDriverCount();

    [LibraryImport(Library)]
    public static partial nint GDALGetDriver(int index);

    [LibraryImport(Library)]
    public static partial nint GDALGetDescription(nint item);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint GDALOpenEx(string path, uint flags, string?[] drivers, nint options, nint siblings);

    [LibraryImport(Library)]
    public static partial void GDALClose(nint dataset);

    [LibraryImport(Library)]
    public static partial nint GDALGetDatasetDriver(nint dataset);

    [LibraryImport(Library)]
    public static partial nint GDALGetFileList(nint dataset);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint GDALGetMetadata(nint item, string domain);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterXSize(nint dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterYSize(nint dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterCount(nint dataset);

    [LibraryImport(Library)]
    public static partial int GDALGetGeoTransform(nint dataset, [Out] double[] transform);

    [LibraryImport(Library)]
    public static partial nint GDALGetProjectionRef(nint dataset);

    [LibraryImport(Library)]
    public static partial int GDALDatasetRasterIO(
        nint dataset, int write, int x, int y, int width, int height, void* values, int valuesWide, int valuesHigh,
        int type, int bandCount, int[] bands, int pixelBytes, int lineBytes, int bandBytes);

    [LibraryImport(Library)]
    public static partial nint GDALGetRasterBand(nint dataset, int number);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterDataType(nint band);

    [LibraryImport(Library)]
    public static partial int GDALDataTypeUnion(int type, int otherType);

    [LibraryImport(Library)]
    public static partial nint GDALGetDataTypeName(int type);

    [LibraryImport(Library)]
    public static partial int GDALDataTypeIsComplex(int type);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterNoDataValue(nint band, out int isStated);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterScale(nint band, out int isStated);

    [LibraryImport(Library)]
    public static partial double GDALGetRasterOffset(nint band, out int isStated);

    [LibraryImport(Library)]
    public static partial int GDALGetRasterColorInterpretation(nint band);

    [LibraryImport(Library)]
    public static partial int GDALGetMaskFlags(nint band);

    [LibraryImport(Library)]
    public static partial nint GDALGetMaskBand(nint band);

    [LibraryImport(Library)]
    public static partial int GDALRasterIO(
        nint band, int write, int x, int y, int width, int height, [Out] float[] values, int valuesWide,
        int valuesHigh, int type, int pixelBytes, int lineBytes);

    [LibraryImport(Library)]
    public static partial nint GDALGetRasterCategoryNames(nint band);

    [LibraryImport(Library)]
    public static partial nint GDALGetRasterColorTable(nint band);

    [LibraryImport(Library)]
    public static partial int GDALGetColorEntryCount(nint table);

    [LibraryImport(Library)]
    public static partial short* GDALGetColorEntry(nint table, int index);

    [LibraryImport(Library)]
    public static partial nint GDALGetDefaultRAT(nint band);

    [LibraryImport(Library)]
    public static partial int GDALRATGetRowCount(nint table);

    [LibraryImport(Library)]
    public static partial int GDALRATGetColumnCount(nint table);

    [LibraryImport(Library)]
    public static partial int GDALRATGetColOfUsage(nint table, int usage);

    [LibraryImport(Library)]
    public static partial nint GDALRATGetNameOfCol(nint table, int column);

    [LibraryImport(Library)]
    public static partial int GDALRATGetLinearBinning(nint table, out double first, out double step);

    [LibraryImport(Library)]
    public static partial double GDALRATGetValueAsDouble(nint table, int row, int column);

    [LibraryImport(Library)]
    public static partial nint GDALRATGetValueAsString(nint table, int row, int column);

    [LibraryImport(Library, StringMarshalling = Utf8)]
    public static partial nint OSRNewSpatialReference(string? text);

    [LibraryImport(Library)]
    public static partial void OSRRelease(nint system);

    [LibraryImport(Library)]
    public static partial int OSRImportFromEPSG(nint system, int code);

    [LibraryImport(Library)]
    public static partial int OSRExportToWkt(nint system, out nint text);

    [LibraryImport(Library)]
    public static partial void OSRSetAxisMappingStrategy(nint system, int strategy);

    [LibraryImport(Library)]
    public static partial double OSRGetSemiMajor(nint system, nint error);

    [LibraryImport(Library)]
    public static partial double OSRGetInvFlattening(nint system, nint error);

    [LibraryImport(Library)]
    public static partial nint OCTNewCoordinateTransformationOptions();

    [LibraryImport(Library)]
    public static partial int OCTCoordinateTransformationOptionsSetBallparkAllowed(nint options, int isAllowed);

    [LibraryImport(Library)]
    public static partial void OCTDestroyCoordinateTransformationOptions(nint options);

    [LibraryImport(Library)]
    public static partial nint OCTNewCoordinateTransformationEx(nint source, nint target, nint options);

    [LibraryImport(Library)]
    public static partial void OCTDestroyCoordinateTransformation(nint conversion);

    [LibraryImport(Library)]
    public static partial int OCTTransformEx(
        nint conversion, int count, Span<double> x, Span<double> y, nint z, Span<int> succeeded);
}
