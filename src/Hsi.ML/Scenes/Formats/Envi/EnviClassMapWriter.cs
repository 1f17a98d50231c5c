using System.Drawing;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Hsi.ML.Scenes.Formats.Envi;

/// <summary>Writes an ENVI Classification file, with one byte a pixel if the ids allow and otherwise two.</summary>
internal sealed class EnviClassMapWriter : IClassMapWriter
{
    /// <summary>ENVI lists classes by position, so this name fills the gaps between the legend's ids.</summary>
    public const string UnusedName = "(unused)";

    private const int UInt8 = 1;
    private const int UInt16 = 12;

    private readonly EnviOutput _output;
    private readonly bool _idsFitInByte;

    public EnviClassMapWriter(string path, ClassMapLayout layout)
    {
        int largestId = layout.Legend.Count == 0 ? 0 : layout.Legend[^1].Id;
        _idsFitInByte = largestId <= byte.MaxValue;
        LegendEntry[] classes =
        [
            new(0, "Unclassified", Color.Black),
            .. Enumerable.Range(1, largestId).Select(id => layout.Legend.Find(id) ?? new(id, UnusedName, Color.Black)),
        ];

        var header = new EnviHeaderBuilder(
            "ENVI Classification", layout.Lines, layout.Samples, bands: 1, _idsFitInByte ? UInt8 : UInt16);
        EnviMapInfo.Write(header, layout.Georeference);
        header.Add("classes", classes.Length);
        header.AddList("class names", classes.Select(entry => entry.Name));
        header.AddList("class lookup", classes.Select(entry => entry.Color).SelectMany(c => new[] { c.R, c.G, c.B }));
        _output = new EnviOutput(path, header, layout.ProtectedFiles);
    }

    public void WriteLines(ReadOnlySpan<int> ids)
    {
        if (_idsFitInByte)
            WriteAs<byte>(ids);
        else
            WriteAs<ushort>(ids);
    }

    public void Commit() => _output.Commit();

    public void Dispose() => _output.Dispose();

    private void WriteAs<T>(ReadOnlySpan<int> ids)
        where T : unmanaged, INumberBase<T>
    {
        Span<T> narrowed = stackalloc T[8192];
        while (!ids.IsEmpty)
        {
            int count = Math.Min(ids.Length, narrowed.Length);
            TensorPrimitives.ConvertTruncating(ids[..count], narrowed);
            _output.Data.Write(MemoryMarshal.AsBytes(narrowed[..count]));
            ids = ids[count..];
        }
    }
}
