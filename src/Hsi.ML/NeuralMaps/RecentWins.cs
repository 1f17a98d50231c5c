using System.Numerics.Tensors;

namespace Hsi.ML.NeuralMaps;

/// <summary>How often each unit has won lately.</summary>
/// <param name="unitCount">The number of units.</param>
/// <param name="memory">The number of steps over which a win fades, 1/β.</param>
internal sealed class RecentWins(int unitCount, double memory)
{
    /// <summary>The steps between calls of <see cref="Fade"/>.</summary>
    public const int StepsPerFade = 16;

    // A unit's winning frequency is F = 1/N + β · excess. Held this way, it keeps its digits when β is tiny.
    private readonly float[] _excess = new float[unitCount];
    private readonly float _rate = (float)Math.Min(1 / memory, 0.5 / StepsPerFade);

    /// <summary>Each unit's wins beyond its equal share.</summary>
    public ReadOnlySpan<float> Excess => _excess;

    /// <summary>With the short memory that a density estimate needs, in a run of so many steps.</summary>
    public static RecentWins ForDensity(int unitCount, long steps) => new(unitCount, steps / 20.0);

    public void Add(int winner) => _excess[winner]++;

    public float Frequency(int unit) => Math.Max(1f / _excess.Length + _rate * _excess[unit], _rate);

    public void Fade()
    {
        TensorPrimitives.Subtract(_excess, (float)StepsPerFade / _excess.Length, _excess);
        TensorPrimitives.Multiply(_excess, 1 - StepsPerFade * _rate, _excess);
    }
}
