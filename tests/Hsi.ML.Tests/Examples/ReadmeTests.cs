using System.Text.RegularExpressions;

namespace Hsi.ML.Tests.Examples;

public sealed partial class ReadmeTests
{
    [Fact]
    public void EveryCSharpBlockIsCompiledAsPartOfAnExample()
    {
        string root = FindRoot();
        string[] examples =
            [.. Directory.GetFiles(Path.Combine(root, "src", "Hsi.ML.Samples", "Examples")).Select(ReadUnindented)];
        MatchCollection blocks = CSharpBlock().Matches(ReadUnindented(Path.Combine(root, "README.md")));

        Assert.NotEmpty(blocks);
        foreach (string code in blocks.Select(block => block.Groups["code"].Value))
            Assert.True(examples.Any(example => example.Contains(code)), $"No file of Examples holds:{code}");
    }

    private static string ReadUnindented(string path) =>
        $"\n{string.Join('\n', File.ReadLines(path).Select(line => line.Trim()))}\n";

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Hsi.ML.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside the repository.");
        return folder.FullName;
    }

    [GeneratedRegex(@"```csharp(?<code>\n.*?\n)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();
}
