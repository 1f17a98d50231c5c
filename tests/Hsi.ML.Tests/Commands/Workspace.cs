using System.Text.Json.Nodes;
using Hsi.ML.Samples;
using Hsi.ML.Samples.Simulation;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Commands;

/// <summary>A folder with a small simulated scene and its truth, in which the program runs in-process.</summary>
internal sealed class Workspace : IDisposable
{
    public const string Inputs = "--data ./scene.hdr --labels ./truth.hdr";
    public const string AwkwardName = "[red]x[/] <b>";
    public const int Height = 20, Width = 24, Bands = 16;

    private readonly TempFolder _folder = new();

    public Workspace()
    {
        (Scene, ClassMap truth) = SceneSimulator.Simulate(seed: 1, Height, Width, Bands);
        int[] ids = Ids(truth);
        var legend = new ClassLegend(truth.Legend.Select(e => e.Id == ids[0] ? e with { Name = AwkwardName } : e));
        Truth = new ClassMap(ids, Height, Width, legend);
        Scene.Save(this["scene.hdr"]);
        Truth.Save(this["truth.hdr"]);
    }

    public Scene Scene { get; }

    public ClassMap Truth { get; }

    public string this[string name] => _folder[name];

    public static int[] Ids(ClassMap map) =>
        [.. Enumerable.Range(0, Height * Width).Select(pixel => map[pixel / Width, pixel % Width])];

    /// <summary>Runs a command line in which <c>./</c> stands for this folder.</summary>
    public (int ExitCode, string Output, string Error) Run(string commandLine, CancellationToken token = default)
    {
        using StringWriter output = new(), error = new();
        string[] args = [.. commandLine.Split(' ').Select(word => word.StartsWith("./") ? this[word[2..]] : word)];
        return (HsiProgram.Run(args, output, error, token), output.ToString(), error.ToString());
    }

    public string Succeed(string commandLine)
    {
        (int exitCode, string output, string error) = Run(commandLine);
        Assert.True(exitCode == 0, error);
        return output;
    }

    public JsonNode Json(string commandLine) => JsonNode.Parse(Succeed($"{commandLine} --json"))!;

    public void SaveScene(string name, Action<float[]> change, double wavelengthShift = 0)
    {
        float[] pixels = new float[Height * Width * Bands];
        Scene.ReadLines(0, Height, pixels);
        change(pixels);
        double[] wavelengths = [.. Scene.Wavelengths!.Select(nanometres => nanometres + wavelengthShift)];
        Scene.FromPixels(pixels, Height, Width, Bands, wavelengths).Save(this[name]);
    }

    public void Dispose() => _folder.Dispose();
}
