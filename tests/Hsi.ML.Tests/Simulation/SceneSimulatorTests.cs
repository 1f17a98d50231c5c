using System.Numerics.Tensors;
using Hsi.ML.Samples.Simulation;
using Hsi.ML.Tests.Scenes;

namespace Hsi.ML.Tests.Simulation;

public sealed class SceneSimulatorTests
{
    [Fact]
    public void TheSeedFixesTheScene()
    {
        static float[] Pixels(int seed) => EnviFixture.ReadAll(SceneSimulator.Simulate(seed, 8, 9, 10).Scene);
        Assert.Equal(Pixels(1), Pixels(1));
        Assert.NotEqual(Pixels(1), Pixels(2));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void TwoClassesAreRareAndClassMeansAreNotEnough(int seed)
    {
        var (scene, truth) = SceneSimulator.Simulate(seed, lines: 64, samples: 64);
        var classes = EnviFixture.ReadAll(scene).Chunk(scene.Bands).Zip(truth.Ids.ToArray())
            .ToLookup(pixel => pixel.Second, pixel => pixel.First);
        Dictionary<int, float[]> means = classes.ToDictionary(
            c => c.Key, c => Enumerable.Range(0, scene.Bands).Select(band => c.Average(s => s[band])).ToArray());
        int Nearest(float[] spectrum) => means.MinBy(mean => TensorPrimitives.Distance(mean.Value, spectrum)).Key;
        int right = classes.Sum(c => c.Count(spectrum => Nearest(spectrum) == c.Key));

        Assert.Equal(8, classes.Count);
        Assert.Equal(2, classes.Count(c => c.Count() < 0.02 * 64 * 64));
        Assert.InRange(right / (64.0 * 64), 0.62, 0.82);
    }
}
