namespace Hsi.ML.Tests.Support;

/// <summary>Finds the public scenes and reference values, which are not part of the repository.</summary>
public static class RealData
{
    private static readonly string Root = Environment.GetEnvironmentVariable("HSI_DATA");

    public static string SkipReason => Directory.Exists(Root)
        ? null
        : "Needs real data: set HSI_DATA to a folder that holds data/ and reference/.";

    public static string File(string relativePath) => Path.Combine(Root, "data", relativePath);

    public static string Reference(string name) => Path.Combine(Root, "reference", name);
}

public sealed class RealDataFactAttribute : FactAttribute
{
    public RealDataFactAttribute() => Skip = RealData.SkipReason;
}

public sealed class RealDataTheoryAttribute : TheoryAttribute
{
    public RealDataTheoryAttribute() => Skip = RealData.SkipReason;
}
