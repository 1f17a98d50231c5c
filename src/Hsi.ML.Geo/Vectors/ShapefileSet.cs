using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Dbf.Fields;

namespace Hsi.ML.Geo.Vectors;

/// <summary>Reads a Shapefile with its companions.</summary>
internal static class ShapefileSet
{
    private static readonly string[] Endings = [".shp", ".shx", ".dbf", ".prj", ".cpg"];

    public static FeatureTable? Read(string path)
    {
        if (Find(path, ".shp") is not { } shapes)
            return null;

        string table = Find(path, ".dbf") ?? throw new FileNotFoundException(
            $"The classes of '{shapes}' are in a .dbf file of the same name, which is missing.",
            Path.ChangeExtension(path, ".dbf"));
        string? projection = Find(path, ".prj") is { } prj ? File.ReadAllText(prj).Trim() : null;
        byte[] records = File.ReadAllBytes(shapes);
        using FileStream tableStream = File.OpenRead(table);
        try
        {
            List<Feature> features = ShapeRecords.Read(records);
            using var reader = new DbfReader(tableStream, DbaseEncoding.Of(table, Find(path, ".cpg")));
            string[] columns = [.. reader.Fields.Select(field => field.Name)];
            string name = Path.GetFileNameWithoutExtension(shapes);
            return new FeatureTable(name, columns, AddAttributes(features, reader))
            {
                Files = [.. Endings.Select(ending => Find(path, ending)).OfType<string>()],
                Projection = projection is "" ? null : projection,
            };
        }
        catch (Exception error) when (error is not (InvalidDataException or OutOfMemoryException))
        {
            // The library has no one type of exception for a damaged file.
            throw new InvalidDataException($"The Shapefile or its .dbf file is damaged. {error.Message}", error);
        }
    }

    private static string? Find(string path, string ending) =>
        ((string[])[ending, ending.ToUpperInvariant()]).Select(each => Path.ChangeExtension(path, each))
            .FirstOrDefault(File.Exists);

    /// <summary>Returns the features that are not marked as deleted, with their attributes.</summary>
    private static List<Feature> AddAttributes(List<Feature> features, DbfReader reader)
    {
        if (reader.RecordCount != features.Count)
        {
            throw new InvalidDataException(
                $"It has {features.Count} shapes, but its .dbf file has {reader.RecordCount} rows.");
        }

        List<Feature> kept = [];
        foreach (Feature feature in features)
        {
            if (!reader.Read(out bool isDeleted))
                throw new InvalidDataException("Its .dbf file is cut short.");
            if (isDeleted)
                continue;

            foreach (DbfField field in reader.Fields)
                feature.Set(field.Name, field.Value);

            kept.Add(feature);
        }

        return kept;
    }
}
