using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.Plugin;

/// <summary>Reads a saved model, checking every declared size against the bytes left before it allocates.</summary>
internal sealed class ModelReader(BinaryReader reader)
{
    /// <summary>The longest vector that a model may take or give.</summary>
    public const int MaximumSize = 1 << 20;

    public long Remaining => reader.BaseStream.Length - reader.BaseStream.Position;

    public static void Check(
        [DoesNotReturnIf(false)] bool condition, [CallerArgumentExpression(nameof(condition))] string rule = "")
    {
        if (!condition)
            throw new InvalidDataException($"The saved Hsi.ML model is damaged or cut short: expected {rule}.");
    }

    public int ReadInt32(int minimum = 0, int maximum = int.MaxValue)
    {
        Require(1, sizeof(int));
        int value = reader.ReadInt32();
        Check(value >= minimum && value <= maximum, $"a number from {minimum} to {maximum}, not {value}");
        return value;
    }

    /// <summary>Reads the length of a vector that the file does not itself hold.</summary>
    public int ReadSize() => ReadInt32(1, MaximumSize);

    public TEnum ReadEnum<TEnum>()
        where TEnum : struct, Enum
    {
        var value = (TEnum)Enum.ToObject(typeof(TEnum), ReadInt32());
        Check(Enum.IsDefined(value), $"a known {typeof(TEnum).Name}");
        return value;
    }

    public double ReadDouble()
    {
        Require(1, sizeof(double));
        return reader.ReadDouble();
    }

    public string ReadString() => System.Text.Encoding.UTF8.GetString(reader.ReadBytes(ReadCount(1)));

    public int[] ReadInt32s(int minimum = 0, int maximum = int.MaxValue) => ReadList(() => ReadInt32(minimum, maximum));

    public float[] ReadSingles() => ReadList(() => Finite(reader.ReadSingle()));

    public double[] ReadDoubles() => ReadList(() => Finite(ReadDouble()));

    public string[] ReadStrings() => ReadList(ReadString);

    public RowMatrix<float> ReadSingleMatrix() => ReadMatrix(reader.ReadSingle);

    public RowMatrix<double> ReadDoubleMatrix() => ReadMatrix(reader.ReadDouble);

    /// <summary>Reads a counted list, whose items take at least four bytes each.</summary>
    public T[] ReadList<T>(Func<T> readItem)
    {
        var items = new T[ReadCount(sizeof(int))];
        for (int i = 0; i < items.Length; i++)
            items[i] = readItem();
        return items;
    }

    private static T Finite<T>(T value)
        where T : INumberBase<T>
    {
        Check(T.IsFinite(value), "finite parameters");
        return value;
    }

    private RowMatrix<T> ReadMatrix<T>(Func<T> readValue)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int rows = ReadInt32(), columns = ReadSize();
        Require((long)rows * columns, Unsafe.SizeOf<T>());
        var matrix = new RowMatrix<T>(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            foreach (ref T value in matrix[row])
                value = Finite(readValue());
        }

        return matrix;
    }

    private int ReadCount(int bytesEach)
    {
        int count = ReadInt32();
        Require(count, bytesEach);
        return count;
    }

    private void Require(long count, int bytesEach)
    {
        if (count * bytesEach > Remaining)
            Check(false, $"{count * bytesEach} more bytes, but {Remaining} are left");
    }
}
