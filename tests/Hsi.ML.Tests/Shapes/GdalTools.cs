using System.Diagnostics;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Shapes;

/// <summary>Runs GDAL's programs, which write test files and serve as the reference.</summary>
public static class GdalTools
{
    public static string SkipReason { get; } =
        Programs.Find("gdal_rasterize") is null ? "Needs GDAL's programs on the PATH." : null;

    public static void Run(string folder, string program, string arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardError = true });
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors);
    }
}

public sealed class GdalToolsTheoryAttribute : TheoryAttribute
{
    public GdalToolsTheoryAttribute() => Skip = GdalTools.SkipReason;
}
