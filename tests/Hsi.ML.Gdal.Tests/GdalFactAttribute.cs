using Hsi.ML.Geo;
using Hsi.ML.Scenes;

namespace Hsi.ML.Gdal.Tests;

/// <summary>A test that runs only with GDAL, or only without. HSI_EXPECT_GDAL, 1 or 0, says which must be so.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class GdalFactAttribute : FactAttribute
{
    public GdalFactAttribute(bool isInstalled = true)
    {
        bool hasGdal = Environment.GetEnvironmentVariable("HSI_EXPECT_GDAL") is { } stated ? stated == "1" : Probe();
        if (hasGdal != isInstalled)
            Skip = isInstalled ? "Needs GDAL." : "Needs HSI_GDAL=off.";
    }

    private static bool Probe()
    {
        GeoFormats.Register();
        try
        {
            CoordinateConversion.Between(null, 4326, new Georeference([0, 1, 0, 0, 0, -1], null, 2263));
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
