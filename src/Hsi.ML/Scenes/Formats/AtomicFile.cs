namespace Hsi.ML.Scenes.Formats;

/// <summary>A file that is written under a temporary name, and replaces its target only when committed.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _target;
    private readonly string _temporary;

    public AtomicFile(string path, IReadOnlyList<string> protectedFiles)
    {
        _target = Path.GetFullPath(path);
        if (protectedFiles.Contains(_target, PathComparer))
            throw new ArgumentException($"Writing '{path}' would replace the scene that is being read.", nameof(path));
        if (Directory.Exists(_target))
            throw new ArgumentException($"Cannot write '{path}': it is a folder.", nameof(path));

        // A rename is atomic only within one volume, so the temporary file lies beside the target.
        Directory.CreateDirectory(Path.GetDirectoryName(_target)!);
        _temporary = $"{_target}.{Path.GetRandomFileName()}.tmp";
        Stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.Write);
    }

    public static StringComparer PathComparer =>
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public Stream Stream { get; }

    public void Commit()
    {
        Stream.Dispose();
        File.Move(_temporary, _target, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(_temporary);
        }
    }
}
