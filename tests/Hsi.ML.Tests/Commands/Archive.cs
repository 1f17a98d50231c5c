using System.Diagnostics;
using System.Text.Json.Nodes;
using Hsi.ML.Samples;
using Hsi.ML.Samples.Simulation;

namespace Hsi.ML.Tests.Commands;

/// <summary>A workspace with a trained model, in which scenes are simulated and mapped in batches.</summary>
internal sealed class Archive : IDisposable
{
    public Archive() => Space.Succeed($"train {Workspace.Inputs} --method med --model ./model.zip");

    public Workspace Space { get; } = new();

    public string this[string name] => Space[name];

    /// <summary>The names of the maps in the output folder.</summary>
    public string[] Maps =>
        [.. Directory.GetFiles(this["maps"], "*.tif").Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    public string Add(string name, int seed, int lines = 12)
    {
        SceneSimulator.Simulate(seed, lines, Workspace.Width, Workspace.Bands).Item1.Save(this[name]);
        return this[name];
    }

    /// <summary>The arguments of a batch, in which <c>./</c> stands for the folder.</summary>
    public string[] Arguments(params string[] words)
    {
        string[] output = words.Contains("--output") ? [] : ["--output", "./maps"];
        string[] all = ["batch", "--json", "--model", "./model.zip", .. output, "--scenes", .. words];
        return [.. all.Select(word => word.StartsWith("./") ? this[word[2..]] : word)];
    }

    public BatchRun Run(params string[] words)
    {
        using StringWriter output = new(), error = new();
        return new BatchRun(HsiProgram.Run(Arguments(words), output, error), output.ToString(), error.ToString());
    }

    /// <summary>Starts the program in a process whose PATH has only the folder <c>bin</c>.</summary>
    public Process Start(params string[] words)
    {
        string dotnet = Path.GetFullPath("../../../../dotnet", typeof(object).Assembly.Location);
        var start = new ProcessStartInfo(dotnet, [typeof(HsiProgram).Assembly.Location, .. Arguments(words)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = this[""],
        };
        start.Environment["PATH"] = this["bin"];
        return Process.Start(start);
    }

    /// <summary>Asserts that each scene's map is, byte for byte, what <c>hsi classify</c> makes of it.</summary>
    public void AssertAsClassified(BatchRun run, params string[] flags)
    {
        JsonNode[] mapped = [.. run.Scenes.Where(scene => scene["map"] is not null)];
        Assert.NotEmpty(mapped);
        foreach (JsonNode scene in mapped)
        {
            string[] single =
                ["classify", "--model", this["model.zip"], "--data", (string)scene["scene"], "--output", this["1.tif"]];
            Assert.Equal(0, HsiProgram.Run([.. single, .. flags], TextWriter.Null, TextWriter.Null));
            Assert.Equal(File.ReadAllBytes(this["1.tif"]), File.ReadAllBytes((string)scene["map"]));
            Assert.Equal(File.ReadAllBytes(this["1.tif.aux.xml"]), File.ReadAllBytes($"{scene["map"]}.aux.xml"));
        }
    }

    public void Dispose() => Space.Dispose();
}

internal sealed record BatchRun(int ExitCode, string Output, string Error)
{
    public JsonNode[] Scenes => Output.Length > 0
        ? [.. JsonNode.Parse(Output)["scenes"].AsArray()]
        : throw new InvalidOperationException(Error);

    /// <summary>The scenes' states, in the order of their paths.</summary>
    public string States => string.Join(", ", Scenes.Select(scene => (string)scene["state"]));

    public static BatchRun Of(Process process)
    {
        using (process)
        {
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new BatchRun(process.ExitCode, output, error.Result);
        }
    }
}
