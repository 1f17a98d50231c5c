namespace Hsi.ML.Scenes.Formats.Tiff;

/// <summary>Converts between a georeference and the fields of GeoTIFF.</summary>
internal static class GeoTiffTags
{
    public static Georeference? Read(TiffDirectory directory)
    {
        if (ReadTransform(directory) is not { } transform)
            return null;

        GeoKeys? keys = GeoKeys.Read(directory);
        if (keys is { IsPixelCentred: true })
            MoveOrigin(transform, -0.5);
        if (!transform.All(double.IsFinite))
            throw new InvalidDataException("The GeoTIFF fields that place the image are not finite numbers.");
        return new Georeference(transform, keys?.Wkt, keys?.EpsgCode) { GeoKeys = keys };
    }

    public static void Write(TiffDirectoryBuilder directory, Georeference georeference)
    {
        double[] t = [.. georeference.GeoTransform];
        GeoKeys? keys = georeference.GeoKeys ?? GeoKeys.Compose(georeference.EpsgCode, georeference.Projection);
        keys?.Write(directory);
        if (keys is { IsPixelCentred: true })
            MoveOrigin(t, 0.5);

        // Readers disagree about a negative scale, so all but north-up grids take the matrix.
        if (t is [_, > 0, 0, _, 0, < 0])
        {
            directory.Add(TiffTag.ModelPixelScale, [t[1], -t[5], 0]);
            directory.Add(TiffTag.ModelTiepoint, [0, 0, 0, t[0], t[3], 0]);
        }
        else
        {
            directory.Add(
                TiffTag.ModelTransformation, [t[1], t[2], 0, t[0], t[4], t[5], 0, t[3], 0, 0, 0, 0, 0, 0, 0, 1]);
        }
    }

    private static double[]? ReadTransform(TiffDirectory directory)
    {
        if (directory.GetDoubles(TiffTag.ModelPixelScale) is [not 0 and var width, not 0 and var height, ..]
            && directory.GetDoubles(TiffTag.ModelTiepoint) is [var sample, var line, _, var x, var y, ..])
        {
            // GDAL takes a negative scale for a writer's slip, and still lays the image north up.
            height = Math.Abs(height);
            return [x - sample * width, width, 0, y + line * height, 0, -height];
        }

        return directory.GetDoubles(TiffTag.ModelTransformation) is { Length: 16 } m
            ? [m[3], m[0], m[1], m[7], m[4], m[5]]
            : null;
    }

    private static void MoveOrigin(double[] transform, double pixels)
    {
        transform[0] += pixels * (transform[1] + transform[2]);
        transform[3] += pixels * (transform[4] + transform[5]);
    }
}
