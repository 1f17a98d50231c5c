using System.CommandLine.Parsing;
using System.Net.Http.Headers;
using Hsi.ML.Samples;
using Hsi.ML.Serving;
using Hsi.ML.Tests.Commands;
using Microsoft.AspNetCore.Builder;

namespace Hsi.ML.Tests.Manual;

/// <summary>Runs the manual's command lines in this process and in the current folder.</summary>
internal sealed class Shell : IAsyncDisposable
{
    private WebApplication _server;
    private string _shownAddress;

    /// <summary>Returns what the commands print.</summary>
    public async Task<string> Run(string block)
    {
        string printed = "";
        foreach (string line in block.Replace("\\\n", "").Replace("$PWD/", "").Split('\n'))
        {
            StandIns.Provide(line);
            printed += await Run(line, [.. CommandLineParser.SplitCommandLine(line.Replace('\'', '"'))]);
        }

        return printed;
    }

    public ValueTask DisposeAsync() => _server?.DisposeAsync() ?? default;

    private async Task<string> Run(string line, string[] words)
    {
        switch (words)
        {
            case ["hsi", .. var args] when args.Contains("--slurm"):
                // It would submit a job. .ci/check-slurm does that, on a cluster of its own.
                Assert.Empty(CommandTree.Root.Parse(args).Errors);
                return "";
            case ["hsi", .. var args]:
                return Hsi(args);
            case ["dotnet", "run", "-c", "Release", "--project", "src/Hsi.ML.Samples"]:
                return Hsi([]);
            case ["dotnet", "run", "-c", "Release", "--project", "examples/Hsi.ML.Serving", "--", .. var args]:
                _shownAddress = args[^1];
                _server = Server.Create([.. args[..^1], "http://127.0.0.1:0"]);
                await _server.StartAsync();
                return "";
            case ["curl", string url, "-H", string header, "-d", ['@', .. string file]]:
                return await Post(url, header, file);
            case ["dotnet", "run", "-c", "Release", "--project", "tests/Hsi.ML.Benchmarks", "--", string name, ..]:
                // Benchmarks take minutes and need other tools.
                Assert.Contains($"case [\"{name}\"", Page.Read("tests/Hsi.ML.Benchmarks/Program.cs"));
                return "";
            default:
                Assert.Contains(line, Page.Read(".ci/run").Split('\n'));
                return "";
        }
    }

    private static string Hsi(string[] args)
    {
        using var printed = new StringWriter();
        TextWriter both = TextWriter.Synchronized(printed);
        Assert.True(HsiProgram.Run(args, both, both) == 0, $"hsi {string.Join(' ', args)}\n{printed}");
        return printed.ToString();
    }

    private async Task<string> Post(string url, string header, string file)
    {
        Assert.StartsWith($"{_shownAddress}/", url);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var body = new StringContent(
            File.ReadAllText(file), MediaTypeHeaderValue.Parse(header.Replace("Content-Type: ", "")));
        using var answer = await client.PostAsync(url.Replace(_shownAddress, _server.Urls.Single()), body);
        string text = await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
        Assert.Contains("\"confidence\"", text);
        return text;
    }
}
