namespace Hsi.ML.Geo.Gdal;

/// <summary>What is needed to read one band.</summary>
/// <param name="Number">GDAL's number, from 1.</param>
/// <param name="Type">GDAL's data type.</param>
/// <param name="NoData">The value that stands for a missing one.</param>
/// <param name="MaskOwner">The number of the band whose mask hides this one's pixels; 0 for none.</param>
/// <param name="IsAlpha">Whether the band hides the others where it is 0.</param>
/// <param name="IsSignedByte">Whether GDAL, before 3.7, gives signed bytes as unsigned ones.</param>
internal sealed record GdalBand(int Number, int Type, double? NoData, int MaskOwner, bool IsAlpha, bool IsSignedByte)
{
    private const int ByteType = 1;
    private const int AlphaColor = 6;

    [Flags]
    private enum Mask
    {
        AllValid = 1,
        PerDataset = 2,
        Alpha = 4,
        NoData = 8,
    }

    public static GdalBand Read(Dataset dataset, int number)
    {
        nint band = dataset.Band(number);
        int type = Native.GDALGetRasterDataType(band);
        if (Native.GDALDataTypeIsComplex(type) != 0)
            throw new InvalidDataException($"Band {number} is complex; only real types are supported.");

        double noData = Native.GDALGetRasterNoDataValue(band, out int hasNoData);
        var mask = (Mask)Native.GDALGetMaskFlags(band);
        bool hasOwnMask = mask is not (Mask.AllValid or Mask.NoData) && !mask.HasFlag(Mask.Alpha);
        int owner = mask.HasFlag(Mask.PerDataset) ? 1 : number;
        return new GdalBand(
            number,
            type,
            hasNoData != 0 ? noData : null,
            hasOwnMask ? owner : 0,
            Native.GDALGetRasterColorInterpretation(band) == AlphaColor,
            type == ByteType && Dataset.ReadMetadata(band, "IMAGE_STRUCTURE").Contains(("PIXELTYPE", "SIGNEDBYTE")));
    }
}
