namespace Hsi.ML.Scenes.Formats;

/// <summary>The units of wavelength that ENVI names, and that GDAL copies into other formats.</summary>
internal static class WavelengthUnits
{
    /// <summary>Converts wavelengths, or returns null if the unit says that they are only band numbers.</summary>
    public static IReadOnlyList<double>? ToNanometres(double[] values, string? unit)
    {
        Func<double, double>? toNanometres = unit?.ToLowerInvariant() switch
        {
            "nanometers" or "nanometres" or "nm" => value => value,
            "micrometers" or "micrometres" or "microns" or "um" or "\u00B5m" or "\u03BCm" => value => value * 1e3,
            "millimeters" or "mm" => value => value * 1e6,
            "centimeters" or "cm" => value => value * 1e7,
            "meters" or "m" => value => value * 1e9,
            "angstroms" => value => value / 10,
            "wavenumber" => value => 1e7 / value,
            "ghz" => value => 299_792_458 / value,
            "mhz" => value => 299_792_458e3 / value,
            "index" => null,

            // Many headers give no unit. No imager works below 100 nm, so smaller numbers are micrometres.
            _ when values.Max() < 100 => value => value * 1e3,
            _ => value => value,
        };
        double[]? converted = toNanometres is null ? null : [.. values.Select(toNanometres)];
        return converted?.All(double.IsFinite) == true ? converted : null;
    }
}
