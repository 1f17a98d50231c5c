using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Hsi.ML.Tests.Manual;

internal sealed record CodeBlock(string Language, string Text, int Line);

/// <summary>A page of the manual, by its path from the repository's root.</summary>
internal sealed class Page(string name)
{
    public static readonly string Root = FindRoot();

    private static readonly MarkdownPipeline Parser =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument _document = Markdown.Parse(Read(name), Parser);

    public static IEnumerable<string> Names => Directory.GetFiles(Path.Combine(Root, "docs"), "*.md")
        .Select(path => $"docs/{Path.GetFileName(path)}").Order().Prepend("README.md");

    public IEnumerable<CodeBlock> Blocks => _document.Descendants<Markdig.Syntax.CodeBlock>()
        .Select(block => new CodeBlock((block as FencedCodeBlock)?.Info, block.Lines.ToString(), block.Line + 1));

    public IEnumerable<string> InlineCode => _document.Descendants<CodeInline>().Select(code => code.Content);

    public IEnumerable<string> Links => _document.Descendants<LinkInline>().Select(link => link.Url)
        .Concat(Regex.Matches(Read(name), "<img src=\"(.+?)\"").Select(match => match.Groups[1].Value));

    public IEnumerable<string> Anchors => _document.Descendants<HeadingBlock>().Select(h => h.GetAttributes().Id);

    public static string Read(string name) => File.ReadAllText(Path.Combine(Root, name)).ReplaceLineEndings("\n");

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Hsi.ML.sln")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside the repository.");
        return folder.FullName;
    }
}
