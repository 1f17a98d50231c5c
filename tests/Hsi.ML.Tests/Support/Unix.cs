namespace Hsi.ML.Tests.Support;

public static class Unix
{
    public static string SkipReason => OperatingSystem.IsWindows() ? "Needs POSIX's shell, links and names." : null;
}

public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = Unix.SkipReason;
}

public sealed class UnixTheoryAttribute : TheoryAttribute
{
    public UnixTheoryAttribute() => Skip = Unix.SkipReason;
}
