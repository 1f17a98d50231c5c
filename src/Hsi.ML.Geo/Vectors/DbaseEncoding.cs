using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using NetTopologySuite.IO.Esri.Dbf;

namespace Hsi.ML.Geo.Vectors;

/// <summary>Finds the encoding of a Shapefile's attributes.</summary>
internal static class DbaseEncoding
{
    private const int LanguagePosition = 29;

    // Stands for whatever code page the writer's Windows had.
    private const byte CurrentAnsi = 0x57;

    public static Encoding Of(string table, string? codePageFile)
    {
        if (codePageFile is not null && Parse(File.ReadAllText(codePageFile)) is { } stated)
            return stated;

        // Text in another encoding is hardly ever valid UTF-8, and programs write UTF-8 without saying so.
        byte[] bytes = File.ReadAllBytes(table);
        if (Utf8.IsValid(bytes.AsSpan(BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)))))
            return Encoding.UTF8;

        if (bytes[LanguagePosition] is 0 or CurrentAnsi)
            return CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

        using var reader = new DbfReader(new MemoryStream(bytes));
        return reader.Encoding;
    }

    // ArcGIS writes "1252", "ANSI 1252", or "88591" for ISO 8859-1.
    private static Encoding? Parse(string text)
    {
        string name = text.Trim().ToUpperInvariant();
        string digits = string.Concat(name.Where(char.IsAsciiDigit));
        if (name is "UTF-8" or "UTF8" or "65001")
            return Encoding.UTF8;
        if (digits == "88591" || name == "LATIN1")
            return Encoding.Latin1;

        EncodingProvider pages = CodePagesEncodingProvider.Instance;
        if (digits.StartsWith("8859", StringComparison.Ordinal))
            return pages.GetEncoding($"iso-8859-{digits[4..]}");

        bool isNumber = ushort.TryParse(digits, CultureInfo.InvariantCulture, out ushort page);
        return pages.GetEncoding(name) ?? (isNumber ? pages.GetEncoding(page) : null);
    }
}
