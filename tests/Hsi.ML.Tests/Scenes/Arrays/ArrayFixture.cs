using System.IO.Compression;
using System.Text;
using PureHDF;
using PureHDF.Filters;

namespace Hsi.ML.Tests.Scenes.Arrays;

/// <summary>An array whose values are given in row-major order, with a NumPy type code.</summary>
internal sealed record Variable(string Name, int[] Shape, float[] Values, string Type = "i2")
{
    /// <summary>MATLAB's class and flags. It is double unless set, whichever type stores the values.</summary>
    public int Flags { get; init; } = 6;

    public static Variable Counting(string name, params int[] shape) =>
        new(name, shape, [.. Enumerable.Range(0, shape.Aggregate(1, (a, b) => a * b)).Select(i => i % 127 + 1f)]);

    public float[] ColumnMajor() => [.. Enumerable.Range(0, Values.Length).Select(index =>
    {
        int rowMajor = 0;
        foreach (int extent in Shape)
            (rowMajor, index) = (rowMajor * extent + index % extent, index / extent);
        return Values[rowMajor % Values.Length];
    })];
}

/// <summary>Builds MATLAB, NumPy and ERDAS files without the library's help.</summary>
internal static class ArrayFixture
{
    private static readonly string[] MatlabTypes =
        ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];

    public static byte[] Matlab(params Variable[] variables) => Matlab(compress: true, big: false, variables);

    public static byte[] Matlab(bool compress, bool big, params Variable[] variables)
    {
        byte[] version = big ? [1, 0, .. "MI"u8] : [0, 1, .. "IM"u8];
        byte[] text = Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124));
        return [.. text, .. version, .. variables.SelectMany(Matrix)];

        byte[] Matrix(Variable variable)
        {
            byte[] values = Encode(variable.ColumnMajor(), variable.Type, big);
            byte[] matrix = Element(14, [
                .. Element(6, Integers(big, variable.Flags, 0)),
                .. Element(5, Integers(big, variable.Shape)),
                .. Element(1, Encoding.ASCII.GetBytes(variable.Name)),
                .. Element(Array.IndexOf(MatlabTypes, variable.Type), values),
            ]);
            return compress ? Compress(matrix, big) : matrix;
        }

        byte[] Element(int type, byte[] data) => data.Length is > 0 and <= 4
            ? [.. Integers(big, data.Length << 16 | type), .. data, .. new byte[4 - data.Length]]
            : [.. Integers(big, type, data.Length), .. data, .. new byte[-data.Length & 7]];
    }

    public static byte[] Compress(byte[] element, bool big = false)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            zlib.Write(element);
        return [.. Integers(big, 15, (int)packed.Length), .. packed.ToArray()];
    }

    public static byte[] Hdf5(uint[] chunks, params Variable[] variables)
    {
        var file = new H5File();
        foreach (Variable variable in variables)
        {
            file[variable.Name] = new H5Dataset(
                variable.ColumnMajor().Select(value => (short)value).ToArray(),
                chunks: chunks?[^variable.Shape.Length..],
                fileDims: [.. Enumerable.Reverse(variable.Shape).Select(extent => (ulong)extent)]);
        }

        using var stream = new MemoryStream();
        file.Write(stream, new H5WriteOptions(UserBlockSize: 512, Filters: chunks is null ? null : [DeflateFilter.Id]));
        byte[] header = [.. Encoding.ASCII.GetBytes("MATLAB 7.3 MAT-file".PadRight(124)), 0, 2, .. "IM"u8];
        return [.. header, .. stream.ToArray()[header.Length..]];
    }

    public static byte[] Numpy(Variable array, bool fortran = false, bool big = false, byte version = 1)
    {
        byte[] header = Encoding.ASCII.GetBytes(
            $"{{'descr': '{(big ? '>' : '<')}{array.Type}', 'fortran_order': {fortran}, "
            + $"'shape': ({string.Join(", ", array.Shape)}{(array.Shape.Length == 1 ? "," : "")}), }}\n");
        return
        [
            0x93, .. "NUMPY"u8, version, 0, .. Integers(false, header.Length)[..(version == 1 ? 2 : 4)], .. header,
            .. Encode(fortran ? array.ColumnMajor() : array.Values, array.Type, big),
        ];
    }

    public static byte[] Erdas(Variable cube, int bits, bool old = false, bool big = false, bool padRows = true)
    {
        (int lines, int samples, int bands) = (cube.Shape[0], cube.Shape[1], cube.Shape[2]);
        float[][] rows = [.. Enumerable.Range(0, lines * bands).Select(row => Enumerable.Range(0, samples)
            .Select(sample => cube.Values[(row / bands * samples + sample) * bands + row % bands]).ToArray())];
        float[] values = [.. rows.SelectMany(row => row)];
        IEnumerable<float[]> pairs = padRows ? rows.SelectMany(row => row.Chunk(2)) : values.Chunk(2);
        return
        [
            .. old ? "HEADER"u8 : "HEAD74"u8,
            .. Encode([bits switch { 8 => 0, 4 => 1, _ => 2 }, bands, 0, 0, 0], "i2", big),
            .. Encode([samples, lines], old ? "f4" : "i4", big),
            .. new byte[88],
            .. Encode([1000, 5000, 30, 20], "f4", big),
            .. bits == 4
                ? pairs.Select(pair => (byte)(16 * pair[0] + pair.ElementAtOrDefault(1)))
                : Encode(values, bits == 8 ? "u1" : "i2", big),
        ];
    }

    private static byte[] Integers(bool big, params int[] values) =>
        [.. values.SelectMany(value => InOrder(BitConverter.GetBytes(value), big))];

    private static byte[] Encode(float[] values, string type, bool big) => [.. values.SelectMany(value => InOrder(
        type switch
        {
            "f2" => BitConverter.GetBytes((Half)value),
            "f4" => BitConverter.GetBytes(value),
            "f8" => BitConverter.GetBytes((double)value),
            _ => BitConverter.GetBytes((long)value)[..(type[1] - '0')],
        },
        big))];

    private static IEnumerable<byte> InOrder(byte[] bytes, bool big) => big ? Enumerable.Reverse(bytes) : bytes;
}
