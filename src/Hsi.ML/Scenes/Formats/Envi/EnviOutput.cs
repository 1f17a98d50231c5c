namespace Hsi.ML.Scenes.Formats.Envi;

/// <summary>A header and its data file, neither of which is replaced until both are complete.</summary>
internal sealed class EnviOutput : IDisposable
{
    private readonly AtomicFile _header;
    private readonly AtomicFile _data;

    public EnviOutput(string headerPath, EnviHeaderBuilder header, IReadOnlyList<string> protectedFiles)
    {
        string dataPath = EnviFiles.DataPathFor(headerPath);
        _header = new AtomicFile(headerPath, protectedFiles);
        try
        {
            _header.Stream.Write(header.ToBytes());
            _header.Stream.Flush();
            _data = new AtomicFile(dataPath, protectedFiles);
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
    }

    public void Dispose()
    {
        _header.Dispose();
        _data.Dispose();
    }
}
