namespace Hsi.ML.NeuralMaps;

/// <summary>Equation 3.10: the rate follows the density at the winner, its frequency over its volume.</summary>
/// <param name="unitCount">The number of units.</param>
/// <param name="control">m, the power of the density.</param>
/// <param name="dimension">The data's dimension, by which a unit's radius gives its volume.</param>
internal sealed class LocalRates(int unitCount, double control, double dimension)
{
    private readonly float[] _errors = new float[unitCount];
    private float _meanError, _meanLogDensity;
    private long _step;

    /// <summary>The rate for every unit that moves in this step. Call it once a step.</summary>
    /// <param name="rate">The rate at the typical density.</param>
    /// <param name="winner">The winning unit.</param>
    /// <param name="distance">Its squared distance to the row.</param>
    /// <param name="frequency">The share of recent rows that it has won.</param>
    public float Next(float rate, int winner, float distance, float frequency)
    {
        long memory = Math.Min(++_step, 1000);
        _meanError += (distance - _meanError) / memory;
        ref float error = ref _errors[winner];
        error = error == 0 ? _meanError : float.Lerp(error, distance, 0.02f);
        float logDensity = MathF.Log(frequency) - (float)dimension / 2 * MathF.Log(error + 1e-30f);
        _meanLogDensity += (logDensity - _meanLogDensity) / memory;
        return Math.Min(0.9f, rate * MathF.Exp((float)control * (logDensity - _meanLogDensity)));
    }
}
