using System.Globalization;
using System.Net;
using System.Xml;
using System.Xml.Linq;

namespace Hsi.ML.Scenes.Formats.Tiff;

/// <summary>Wavelengths, class names and no-data, which GDAL keeps as XML in a TIFF field or beside it.</summary>
internal sealed class GdalMetadata(TiffDirectory directory, string path)
{
    private const string ClassPrefix = "CLASS_";
    private const int MaxCharacters = 1 << 24;

    // GDAL escapes a value before it builds the XML, so each is escaped twice.
    private readonly ILookup<int?, (string Name, string Value)> _itemsByBand =
        Parse(new StringReader(directory.GetText(TiffTag.GdalMetadata))).Elements("Item").ToLookup(
            item => ParseInteger(item.Attribute("sample")?.Value),
            item => (item.Attribute("name")?.Value ?? "", WebUtility.HtmlDecode(item.Value)));

    private readonly XElement _sidecar =
        Parse(File.Exists(SidecarOf(path)) ? File.OpenText(SidecarOf(path)) : TextReader.Null);

    public static string SidecarOf(string path) => path + ".aux.xml";

    public static double? ParseNumber(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    /// <summary>The names for the TIFF field, which stay with the image when it is copied alone.</summary>
    public static string ComposeField(ClassLegend legend) => new XElement(
        "GDALMetadata",
        legend.Select(entry => new XElement(
            "Item",
            new XAttribute("name", $"{ClassPrefix}{entry.Id}"),
            new XAttribute("sample", 0),
            new XText(Printable(entry.Name)).ToString()))).ToString();

    /// <summary>The names for the sidecar, the only place from which GDAL and QGIS take category names.</summary>
    public static XElement ComposeSidecar(ClassLegend legend)
    {
        IEnumerable<XElement> categories = Enumerable.Range(0, legend.Count == 0 ? 1 : legend[^1].Id + 1)
            .Select(id => new XElement("Category", id == 0 ? "Unclassified" : Printable(legend.Find(id)?.Name ?? "")));
        return new XElement(
            "PAMDataset",
            new XElement("PAMRasterBand", new XAttribute("band", 1), new XElement("CategoryNames", categories)));
    }

    public IReadOnlyList<double>? ReadWavelengths(int bands)
    {
        if (ReadPerBand("wavelength", bands) is { } values)
            return WavelengthUnits.ToNanometres(values, Find(0, "wavelength_units") ?? Find(null, "wavelength_units"));
        return ReadPerBand("central_wavelength_um", bands) is { } microns
            ? WavelengthUnits.ToNanometres(microns, "um")
            : null;
    }

    public Dictionary<int, string> ReadClassNames()
    {
        var names = new Dictionary<int, string>();
        void Add(int? id, string name)
        {
            if (id is >= 1 and <= ClassMap.MaxClassId && name is not ("" or Envi.EnviClassMapWriter.UnusedName))
                names[id.Value] = name;
        }

        foreach ((string key, string name) in _itemsByBand[0])
        {
            if (key.StartsWith(ClassPrefix, StringComparison.Ordinal))
                Add(ParseInteger(key[ClassPrefix.Length..]), name);
        }

        foreach ((int id, XElement name) in _sidecar.Descendants("CategoryNames").Take(1).Elements().Index())
            Add(id, name.Value);
        return names;
    }

    /// <summary>The sidecar's no-data value for the first band, which GDAL prefers to the image's own.</summary>
    public string? ReadNoData() => _sidecar.Elements("PAMRasterBand")
        .FirstOrDefault(band => band.Attribute("band")?.Value == "1")?.Element("NoDataValue")?.Value;

    private static int? ParseInteger(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    private static XElement Parse(TextReader text)
    {
        try
        {
            var settings = new XmlReaderSettings { CloseInput = true, MaxCharactersInDocument = MaxCharacters };
            using var reader = XmlReader.Create(text, settings);
            return XElement.Load(reader);
        }
        catch (XmlException)
        {
            // As in GDAL, absent or broken metadata does not keep anyone from the pixels.
            return new XElement("None");
        }
    }

    private double[]? ReadPerBand(string name, int bands)
    {
        double[] values = [.. Enumerable.Range(0, bands).Select(band => ParseNumber(Find(band, name)) ?? double.NaN)];
        return values.All(double.IsFinite) ? values : null;
    }

    private string? Find(int? band, string name) =>
        _itemsByBand[band].FirstOrDefault(item => item.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
}
