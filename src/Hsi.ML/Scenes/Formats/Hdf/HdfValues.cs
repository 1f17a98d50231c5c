using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hsi.ML.Scenes.Formats.Raw;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace Hsi.ML.Scenes.Formats.Hdf;

/// <summary>Gets the bytes of numbers out of PureHDF, which copies them into any type of the same size.</summary>
internal static class HdfValues
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly ConditionalWeakTable<object, object> Relabelled = [];

    public static SampleType? TypeOf(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 2) => SampleType.Float16,
        (H5DataTypeClass.FloatingPoint, 4) => SampleType.Float32,
        (H5DataTypeClass.FloatingPoint, 8) => SampleType.Float64,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? SampleType.Int8 : SampleType.UInt8,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? SampleType.Int16 : SampleType.UInt16,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? SampleType.Int32 : SampleType.UInt32,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? SampleType.Int64 : SampleType.UInt64,
        _ => null,
    };

    /// <summary>Lets PureHDF read values of this type, and says whether their bytes must then be reversed.</summary>
    /// <remarks>
    /// PureHDF refuses big-endian numbers and keeps the byte order private, so its parsed copy is relabelled.
    /// Should its members be renamed, such numbers are refused again rather than misread.
    /// </remarks>
    public static bool AllowBigEndian(IH5DataType type)
    {
        object? message = type.GetType().GetFields(Members)
            .FirstOrDefault(member => member.FieldType.Name == "DatatypeMessage")?.GetValue(type);
        object? bits = message?.GetType().GetProperty("BitField", Members)?.GetValue(message);
        if (bits?.GetType().GetProperty("ByteOrder", Members) is not { CanWrite: true } order)
            return false;

        if (order.GetValue(bits)?.ToString() == "BigEndian")
        {
            order.SetValue(bits, Enum.Parse(order.PropertyType, "LittleEndian"));
            Relabelled.AddOrUpdate(bits, order);
        }

        return Relabelled.TryGetValue(bits, out _);
    }

    public static void Read(NativeDataset dataset, Span<byte> bytes, Selection? selection, H5DatasetAccess access)
    {
        switch (dataset.Type.Size)
        {
            case 1:
                dataset.Read(access, bytes, selection);
                break;
            case 2:
                dataset.Read(access, MemoryMarshal.Cast<byte, ushort>(bytes), selection);
                break;
            case 4:
                dataset.Read(access, MemoryMarshal.Cast<byte, uint>(bytes), selection);
                break;
            default:
                dataset.Read(access, MemoryMarshal.Cast<byte, ulong>(bytes), selection);
                break;
        }
    }

    public static void Read(NativeAttribute attribute, Span<byte> bytes)
    {
        switch (attribute.Type.Size)
        {
            case 1:
                attribute.Read(bytes);
                break;
            case 2:
                attribute.Read(MemoryMarshal.Cast<byte, ushort>(bytes));
                break;
            case 4:
                attribute.Read(MemoryMarshal.Cast<byte, uint>(bytes));
                break;
            default:
                attribute.Read(MemoryMarshal.Cast<byte, ulong>(bytes));
                break;
        }
    }
}
