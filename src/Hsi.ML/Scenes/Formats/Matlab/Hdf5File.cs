using System.Buffers.Binary;
using Hsi.ML.Scenes.Formats.Raw;
using PureHDF;

namespace Hsi.ML.Scenes.Formats.Matlab;

/// <summary>Lists the variables of a v7.3 MAT-file, which is HDF5 with the axes in reverse order.</summary>
internal static class Hdf5File
{
    private const long MaxChunkLength = 1 << 28;
    private const int SuperblockOffset = 512;

    public static IReadOnlyList<StoredArray> List(FileStream file) => Guard<IReadOnlyList<StoredArray>>(() =>
    {
        CheckLength(file);
        file.Position = 0;
        using var root = H5File.Open(file, leaveOpen: true);

        // MATLAB keeps the contents of cells and objects in groups named #refs# and #subsystem#.
        return [.. root.Children().Where(child => !child.Name.StartsWith('#')).Select(child => Describe(child, file))];
    });

    /// <summary>Runs calls to PureHDF, which reports damage with exceptions of any type.</summary>
    public static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (FileNotFoundException or UnauthorizedAccessException))
        {
            throw Damaged(error);
        }
    }

    public static InvalidDataException Damaged(Exception error) =>
        new($"Its HDF5 content is damaged or unsupported: {error.GetBaseException().Message}", error);

    // PureHDF reads past the end of a file without complaint, so the length is compared with the superblock's.
    private static void CheckLength(FileStream file)
    {
        Span<byte> superblock = stackalloc byte[52];
        file.Position = SuperblockOffset;
        file.ReadExactly(superblock);
        (int addressSize, int at) = superblock[8] switch
        {
            0 => (superblock[13], 40),
            1 => (superblock[13], 44),
            _ => (superblock[9], 28),
        };
        long needed = BinaryPrimitives.ReadInt64LittleEndian(superblock[at..]);
        if (addressSize == sizeof(long) && file.Length < needed)
            throw new InvalidDataException($"The file has {file.Length} bytes, but declares {needed}.");
    }

    private static StoredArray Describe(IH5Object variable, FileStream file)
    {
        var array = new StoredArray(file.Name, variable.Name, []);
        if (variable is not IH5Dataset dataset)
        {
            bool isSparse = variable is IH5Group && variable.AttributeExists("MATLAB_sparse");
            return array with { UnreadableKind = isSparse ? "sparse" : "a struct", IsNumeric = isSparse };
        }

        // An empty array stores its size in place of its values.
        long[] shape = dataset.AttributeExists("MATLAB_empty")
            ? [0, 0]
            : [.. Enumerable.Reverse(dataset.Space.Dimensions).Select(long.CreateSaturating)];
        array = array with { Shape = shape };
        if (dataset.Type.Class == H5DataTypeClass.Compound)
            return array with { UnreadableKind = "complex" };
        if (dataset.AttributeExists("MATLAB_object_decode") || ToSampleType(dataset.Type) is not { } type)
            return array with { UnreadableKind = "a cell array or an object", IsNumeric = false };
        if (dataset.AttributeExists("MATLAB_class") && dataset.Attribute("MATLAB_class").Read<string>() == "char")
            return array with { UnreadableKind = "text", IsNumeric = false };

        double chunkLength = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? dataset.Layout.Chunks.Take(shape.Length).Aggregate((double)type.Size, (bytes, extent) => bytes * extent)
            : 1;
        long fileLength = file.Length;
        return array with { SampleType = type, CreateRaster = chosen => CreateRaster(chosen, chunkLength, fileLength) };
    }

    private static ColumnMajorRaster CreateRaster(StoredArray array, double chunkLength, long fileLength)
    {
        double length = Math.Max((double)array.Count * array.SampleType.Size, chunkLength);
        if (length > (double)fileLength * MatlabFormat.MaxDeflateRatio)
            throw new InvalidDataException($"The variable {array} cannot fit in a file of {fileLength} bytes.");
        if (chunkLength is < 1 or > MaxChunkLength)
            throw new InvalidDataException($"{array} has chunks of {chunkLength} bytes, not 1 to {MaxChunkLength}.");
        return array.ToColumnMajorRaster("MATLAB v7.3", () => new Hdf5SlabReader(array, (long)chunkLength));
    }

    private static SampleType? ToSampleType(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => SampleType.Float32,
        (H5DataTypeClass.FloatingPoint, 8) => SampleType.Float64,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? SampleType.Int8 : SampleType.UInt8,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? SampleType.Int16 : SampleType.UInt16,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? SampleType.Int32 : SampleType.UInt32,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? SampleType.Int64 : SampleType.UInt64,
        _ => null,
    };
}
