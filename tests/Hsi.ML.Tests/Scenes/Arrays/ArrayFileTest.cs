using Hsi.ML.Scenes;
using Hsi.ML.Tests.Support;

namespace Hsi.ML.Tests.Scenes.Arrays;

/// <summary>A folder for the files that a test builds, and the checks that the array formats share.</summary>
public abstract class ArrayFileTest : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void AssertRefused(string cause, Func<object> read) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(read).Message);

    protected string Write(byte[] bytes, string name = "a.mat")
    {
        File.WriteAllBytes(_folder[name], bytes);
        return _folder[name];
    }

    private protected static void AssertReads(Variable cube, string path)
    {
        Scene scene = Scene.Open(path);
        int[] shape = [scene.Lines, scene.Samples, scene.Bands];
        Assert.Equal(cube.Shape, shape[..cube.Shape.Length]);
        Assert.Equal(cube.Values, EnviFixture.ReadAll(scene));
        Assert.Equal(
            cube.Values[^scene.Bands..].Select(value => (double)value),
            scene.ReadPixel(scene.Lines - 1, scene.Samples - 1));
        if (scene.Bands > 1)
        {
            Assert.Equal(
                cube.Values.Where((_, index) => index % scene.Bands != 1),
                EnviFixture.ReadAll(Scene.Open(path, new SceneOptions { ExcludedBands = [1] })));
        }
    }
}
