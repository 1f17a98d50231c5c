namespace Hsi.ML.Tests.Support;

public static class Programs
{
    /// <summary>Where a program is on the PATH, or null.</summary>
    public static string Find(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{name}.exe" : name))
        .FirstOrDefault(File.Exists);
}
