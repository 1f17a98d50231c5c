namespace Hsi.ML.Models;

/// <summary>The saved form of <see cref="Bands"/>, in which an unknown list is empty.</summary>
internal static class BandStorage
{
    public static void WriteBands(this ModelWriter writer, Bands bands)
    {
        writer.Write(bands.StoredCount);
        writer.Write(bands.Indices);
        writer.Write(bands.Names ?? []);
        writer.Write(bands.Wavelengths ?? []);
        writer.Write(bands.Widths ?? []);
        writer.Write(bands.Scales ?? []);
        writer.Write(bands.Offsets ?? []);
    }

    public static Bands ReadBands(this ModelReader reader)
    {
        int storedCount = reader.ReadInt32(minimum: 1);
        int[] indices = reader.ReadInt32s(0, storedCount - 1);
        ModelReader.Check(indices.Length > 0, "at least one band");
        T[]? Known<T>(T[] values, Func<T, bool>? isValid = null)
        {
            ModelReader.Check(values.Length == 0 || values.Length == indices.Length, "a value for each band");
            ModelReader.Check(isValid is null || values.All(isValid), "positive widths and scales other than zero");
            return values.Length == 0 ? null : values;
        }

        return new Bands(indices.Length)
        {
            StoredCount = storedCount,
            Indices = indices,
            Names = Known(reader.ReadStrings()),
            Wavelengths = Known(reader.ReadDoubles()),
            Widths = Known(reader.ReadDoubles(), width => width > 0),
            Scales = Known(reader.ReadDoubles(), scale => scale != 0),
            Offsets = Known(reader.ReadDoubles()),
        };
    }
}
