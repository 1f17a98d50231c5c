namespace Hsi.ML.Samples.Files;

/// <summary>A path that is checked before the work starts, and replaced only by a complete file.</summary>
internal sealed class OutputFile
{
    private OutputFile(string path) => Path = path;

    public string Path { get; }

    /// <summary>Checks that the path can be written, has a fitting extension and is none of the inputs.</summary>
    public static OutputFile Prepare(string path, string[] extensions, IEnumerable<string> inputs)
    {
        var file = new OutputFile(path);
        if (Directory.Exists(path))
            throw new IOException($"Cannot write '{path}': it is a folder.");
        if (!extensions.Any(file.HasExtension))
            throw new IOException($"Cannot write '{path}': the name must end in {string.Join(" or ", extensions)}.");
        if (inputs.Select(Resolve).Contains(Resolve(path), StringComparer.OrdinalIgnoreCase))
            throw new IOException($"Cannot write '{path}': it is one of the input files.");

        try
        {
            new FileInfo(path).Directory?.Create();
            File.Create(file.NameTemporary(), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write '{path}': its folder is read-only or cannot be created.", error);
        }
    }

    public static OutputFile InFolder(string folder, string name, IEnumerable<string> inputs) => File.Exists(folder)
        ? throw new IOException($"--output must be a folder, but '{folder}' is a file.")
        : Prepare(System.IO.Path.Combine(folder, name), [System.IO.Path.GetExtension(name)], inputs);

    public bool HasExtension(string extension) => Path.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    public void Write(byte[] content) => Write(stream => stream.Write(content));

    public void Write(Action<Stream> write)
    {
        string temporary = NameTemporary();
        try
        {
            using (FileStream stream = File.Create(temporary))
                write(stream);
            File.Move(temporary, Path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return (file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true) ?? file : file).FullName;
    }

    // A rename is atomic only within one volume, so the temporary file lies beside the target.
    private string NameTemporary() => $"{Path}.{Guid.NewGuid():N}.tmp";
}
