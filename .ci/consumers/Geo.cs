// Uses Hsi.ML.Geo as a package: it brings Hsi.ML with it, and finds the system's GDAL where there is one.
using Hsi.ML.Geo;
using Hsi.ML.Scenes;

GeoFormats.Register();
File.WriteAllText("grid.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 30\n7 9\n");
try
{
    return Scene.Open("grid.asc").ReadPixel(0, 1) is [9] ? 0 : 1;
}
catch (InvalidDataException error) when (Environment.GetEnvironmentVariable("HSI_EXPECT_GDAL") != "1")
{
    return error.Message.Contains("install GDAL") ? 0 : 1;
}
