using System.Text;
using System.Text.Json.Nodes;

namespace Hsi.ML.Tests.Commands;

public sealed class TableFlagTests : IDisposable
{
    private readonly Workspace _hsi = new();

    public void Dispose() => _hsi.Dispose();

    [Theory]
    [InlineData("label;a;b\nx;1,234;2,345\ny;1,235;2,111", "--decimal", "comma", 1.234)]
    [InlineData("400,500,600\n410,320,630\n405,715,625", "--header", "yes", 410)]
    [InlineData("400,500,600\n410,320,630\n405,715,625", "--header", "no", 400)]
    public void ARefusalNamesTheFlagThatSettlesIt(string text, string flag, string value, double firstValue)
    {
        File.WriteAllText(_hsi["t.csv"], text);

        Assert.Contains($"et {flag}", _hsi.Run("info ./t.csv").Error);
        Assert.Equal(firstValue, (double)_hsi.Json($"info ./t.csv --pixel 0,0 {flag} {value}")["spectrum"]![0]!, 1e-6);
    }

    [Fact]
    public void AnUnusualSeparatorCanBeGiven()
    {
        File.WriteAllText(_hsi["t.csv"], "label:a:b\nx:1.5:2\ny:3:4");
        Assert.Equal(2, (int)_hsi.Json("info ./t.csv --separator :")["bands"]!);
    }

    [Fact]
    public void ClassNamesAreReadInTheGivenEncoding()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        File.WriteAllText(_hsi["t.csv"], "label,a,b\nпшеница,1.5,2\nпшеница,3,4", cyrillic);

        Assert.Contains("set --encoding", _hsi.Run("info ./t.csv").Error);
        JsonNode only = Assert.Single(_hsi.Json("info ./t.csv --encoding windows-1251")["classes"]!.AsArray())!;
        Assert.Equal(("пшеница", 2), ((string)only["name"]!, (int)only["count"]!));
    }

    [Theory]
    [InlineData("--label-column kind", "Set --label-column to")]
    [InlineData("--exclude-bands 3", "names band 3, but the file has 2 bands")]
    public void MessagesUseTheTermsOfTheCommandLine(string flags, string expected)
    {
        File.WriteAllText(_hsi["t.csv"], "label,a,b\nx,1.5,2\ny,3,4");
        Assert.Contains(expected, _hsi.Run($"info ./t.csv {flags}").Error);
    }
}
