using System.Text.Json.Nodes;
using Hsi.ML.Scenes;
using static Hsi.ML.Tests.Commands.Workspace;

namespace Hsi.ML.Tests.Commands;

public sealed class GroupFlagTests : IDisposable
{
    private const string Stripes = "--data ./scene.hdr --labels ./stripes.hdr --method med";

    private readonly Workspace _hsi = new();

    // Each line is a field. Classes 1 and 2 have nine each, and class 3 has one field of two lines.
    public GroupFlagTests()
    {
        IEnumerable<int> lines = Enumerable.Range(0, Height * Width).Select(pixel => pixel / Width);
        new ClassMap([.. lines.Select(line => line < 18 ? 1 + line % 2 : 3)], Height, Width).Save(_hsi["stripes.hdr"]);
    }

    public void Dispose() => _hsi.Dispose();

    [Theory]
    [InlineData("", 18)]
    [InlineData(" --train-fraction 0.67", 6)]
    public void WholeFieldsAreTested(string split, int fields)
    {
        (_, string output, string error) = _hsi.Run($"evaluate {Stripes} --by-field --json{split}");

        Assert.Equal(fields * Width, (int)JsonNode.Parse(output)!["testCount"]!);
        Assert.Contains("single field", error);
    }

    [Fact]
    public void OnlyARandomSplitPointsToFields()
    {
        Assert.Contains("--by-field", _hsi.Succeed($"evaluate {Stripes}"));
        Assert.DoesNotContain("--by-field", _hsi.Succeed($"evaluate {Stripes} --json"));
        Assert.DoesNotContain("--by-field", _hsi.Succeed($"evaluate {Stripes} --by-field"));
    }

    [Fact]
    public void AModelCalibratedByFieldGivesTheSameMapWithOtherConfidence()
    {
        _hsi.Succeed($"train {Stripes} --model ./rows.zip");
        _hsi.Succeed($"train {Stripes} --model ./fields.zip --by-field");
        _hsi.Succeed("classify --data ./scene.hdr --model ./rows.zip --output ./rows.hdr --confidence ./a.hdr");
        _hsi.Succeed("classify --data ./scene.hdr --model ./fields.zip --output ./fields.hdr --confidence ./b.hdr");

        Assert.Equal(Ids(ClassMap.Open(_hsi["rows.hdr"])), Ids(ClassMap.Open(_hsi["fields.hdr"])));
        Assert.NotEqual(File.ReadAllBytes(_hsi["a.img"]), File.ReadAllBytes(_hsi["b.img"]));
    }

    [Theory]
    [InlineData("--by-field --blocks 4", "not with --blocks")]
    [InlineData("--by-field --train-count 4", "not with --train-count")]
    [InlineData("--group-column sample", "for a table")]
    public void ContradictionsAreRefused(string flags, string message)
    {
        (int exitCode, _, string error) = _hsi.Run($"evaluate {Stripes} {flags}");

        Assert.NotEqual(0, exitCode);
        Assert.Contains(message, error);
    }
}
