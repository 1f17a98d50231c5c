namespace Hsi.ML.Tests.Support;

/// <summary>Finds the public scenes and reference values, which docs/data.md lists.</summary>
public static class RealData
{
    public const string PinesScene = "data/indian_pines/scene.hdr", PinesTruth = "data/indian_pines/truth.hdr";
    public const string PinesHalf = "data/indian_pines/train50_0.hdr", PinesTenth = "data/indian_pines/train10_0.hdr";
    public const string Rasters = "reference/rasters.json";

    private static readonly string Root = Environment.GetEnvironmentVariable("HSI_DATA") is { Length: > 0 } folder
        ? Path.GetFullPath(folder)
        : null;

    /// <summary>Why a test that needs these paths within HSI_DATA cannot run, or null if it can.</summary>
    public static string SkipReason(params string[] needs) =>
        needs.FirstOrDefault(path => Root is null || !Path.Exists(Path.Combine(Root, path))) is { } missing
            ? $"Needs {missing} in the folder that HSI_DATA names; see docs/data.md."
            : null;

    public static string File(string relativePath) => Path.Combine(Root, "data", relativePath);

    public static string Reference(string name) => Path.Combine(Root, "reference", name);
}

public sealed class RealDataFactAttribute : FactAttribute
{
    public RealDataFactAttribute(params string[] needs) => Skip = RealData.SkipReason(needs);
}

public sealed class RealDataTheoryAttribute : TheoryAttribute
{
    public RealDataTheoryAttribute(params string[] needs) => Skip = RealData.SkipReason(needs);
}
