using System.Globalization;
using System.Text;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Scenes.Tables;

internal static class LoadedSpectra
{
    public static IDataView Load(string path, SpectraOptions options = null) =>
        new MLContext(0).Data.LoadSpectra(path, options);

    public static IDataView Load(byte[] bytes, SpectraOptions options = null)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["table.txt"], bytes);
        return Load(folder["table.txt"], options);
    }

    public static IDataView Parse(string text, SpectraOptions options = null) =>
        Load(Encoding.UTF8.GetBytes(text), options);

    /// <summary>A column as one string, with integers marked by # so that the type is checked too.</summary>
    public static string Show(this IDataView data, string name) => data.Schema.GetColumnOrNull(name)?.Type switch
    {
        null => null,
        TextDataViewType => string.Join('|', data.GetColumn<string>(name)),
        NumberDataViewType => string.Join('|', data.GetColumn<int>(name).Select(number => $"#{number}")),
        _ => string.Join('|', data.Vectors(name).Select(row =>
            string.Join(' ', row.Select(value => value.ToString(CultureInfo.InvariantCulture))))),
    };

    public static string Slots(this IDataView data) => string.Join('|', data.Schema["Features"].SlotNames());

    /// <summary>Checks that damage to a file gives either a usable table or a refusal.</summary>
    public static void SurviveMutations(string path, string text)
    {
        var random = new Random(1);
        ReadOnlySpan<byte> inserts = "\0\n\t \",;.-#={}09e"u8;
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            List<byte> bytes = [.. Encoding.UTF8.GetBytes(text)];
            for (int edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, random.Next(10) == 0 ? bytes.Count - at : random.Next(2));
                bytes.Insert(at, random.Next(5) == 0 ? (byte)random.Next(256) : inserts[random.Next(inserts.Length)]);
            }

            File.WriteAllBytes(path, [.. bytes]);
            try
            {
                IDataView data = Load(path);
                Assert.Equal([data.Schema.GetBands().Count], data.Vectors("Features").Select(r => r.Length).Distinct());
                Assert.All(data.Schema, column => Assert.NotNull(data.Show(column.Name)));
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 30, 299);
    }
}
