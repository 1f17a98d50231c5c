using Hsi.ML.Scenes.Formats.Metadata;

namespace Hsi.ML.Scenes.Formats.Envi;

/// <summary>A header and its data file, neither of which is replaced until both are complete.</summary>
internal sealed class EnviOutput : IDisposable
{
    private readonly string _dataPath;
    private readonly AtomicFile _header;
    private readonly AtomicFile _data;

    public EnviOutput(string headerPath, EnviHeaderBuilder header, IReadOnlyList<string> protectedFiles)
    {
        _dataPath = Path.GetFullPath(EnviFiles.DataPathFor(headerPath));
        string ownStem = Path.ChangeExtension(Path.GetFullPath(headerPath), null);
        bool IsRival(string path) => Path.ChangeExtension(path, null) != ownStem && File.Exists(path);
        if (EnviFiles.HeadersFor(_dataPath).FirstOrDefault(IsRival) is { } rival)
        {
            throw new ArgumentException(
                $"Cannot write '{headerPath}': '{rival}' would also describe its data file. Choose another name.",
                nameof(headerPath));
        }

        _header = new AtomicFile(headerPath, protectedFiles);
        try
        {
            _header.Stream.Write(header.ToBytes());
            _header.Stream.Flush();
            _data = new AtomicFile(_dataPath, protectedFiles);
        }
        catch
        {
            _header.Dispose();
            throw;
        }
    }

    public Stream Data => _data.Stream;

    public void Commit()
    {
        _data.Commit();
        _header.Commit();

        // GDAL would prefer the names and statistics that it noted for the old data.
        File.Delete(AuxXml.PathFor(_dataPath));
    }

    public void Dispose()
    {
        _header.Dispose();
        _data.Dispose();
    }
}
