using System.Text.Json.Nodes;

namespace Hsi.ML.Tests.Commands;

public sealed class MixtureStudyTests : IDisposable
{
    private readonly Workspace _hsi = new();

    public void Dispose() => _hsi.Dispose();

    [Fact]
    public void SimulatedSubclassesAreFoundOnceThereAreEnoughRows()
    {
        string output = _hsi.Succeed("reproduce --data-dir ./ --only mixture --json");

        JsonArray tables = JsonNode.Parse(output)["papers"][0]["tables"].AsArray();
        JsonNode simulated = tables.Single(table => ((string)table["title"]).Contains("SIMULATED"));
        JsonNode cells = simulated["rows"].AsArray()[^1]["cells"];
        Assert.Equal([1.0, 2, 3, 4], Enumerable.Range(1, 4).Select(n => (double)cells[$"Found of {n}"]["mean"]));
        Assert.True((double)cells["Mixture"]["mean"] > (double)cells["Quadratic"]["mean"]);
        Assert.Equal(3, tables.Count(table => ((string)table["title"]).Contains("Subclasses of each class")));
    }
}
