using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Scenes;

public sealed class InputTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly MLContext _ml = new(0);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void SceneComesWithItsLabelsFilterAndFiles()
    {
        var options = new InputOptions
        {
            LabelsPath = EnviFixture.WriteLine(_folder, 1, [0, 7], name: "b"),
            Scene = new SceneOptions { ExcludedBands = [0] },
            Filter = new GuidedFilter(),
        };
        InputData input = _ml.Data.Open(EnviFixture.WriteLine(_folder, 2, [1, 2, 3, 4]), options);

        Assert.Equal([7], input.Rows.GetColumn<int>("Label"));
        Assert.Equal(options.Filter, GuidedFilter.FromSchema(input.Rows.Schema));
        Assert.Equal([2, 4], EnviFixture.ReadAll(input.UnfilteredScene!));
        Assert.Equal(["a.hdr", "a.img", "b.hdr", "b.img"], input.Files.Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("t.csv")]
    [InlineData("t.dat")]
    public void TableIsKnownByItsContent(string name)
    {
        File.WriteAllText(_folder[name], "class,400,500\na,1,2\nb,3,4\n");
        InputData input = _ml.Data.Open(_folder[name]);

        Assert.Null(input.Scene);
        Assert.Equal([[1, 2], [3, 4]], input.Rows.GetColumn<float[]>("Features"));
        var error = Assert.Throws<ArgumentException>(() => _ml.Data.Open(_folder[name], new() { Filter = new() }));
        Assert.Equal(["Filter"], Notice.Of(error).Options);
    }
}
