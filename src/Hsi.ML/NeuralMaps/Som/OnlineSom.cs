using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.NeuralMaps;

/// <summary>How one run of Kohonen's rule goes. The rate and the radius decay exponentially.</summary>
internal sealed record SomSchedule(long Steps, double StartRate, double EndRate, double StartRadius, double EndRadius)
{
    public bool UseConscience { get; init; }

    /// <summary>m of equation 3.10.</summary>
    public double MagnificationControl { get; init; }

    /// <summary>The data's dimension, by which a unit's radius gives the volume of its receptive field.</summary>
    public double DataDimension { get; init; } = 1;
}

/// <summary>Kohonen's rule (equations 3.5 and 3.6), with DeSieno's conscience or magnification control.</summary>
internal sealed class OnlineSom
{
    // A neighbour that would get less than this share of the winner's step stays where it is.
    private const float WeakestPull = 0.005f;
    private const int StepsPerDecay = 16;

    // DeSieno's γβ: each win beyond its share handicaps a unit by this part of the typical squared distance.
    private const float HandicapPerWin = 0.05f;

    private readonly Lattice _lattice;
    private readonly SomSchedule _schedule;
    private readonly OnlineUnits _units;
    private readonly float[] _kernel, _biased, _errors;

    // A unit's winning frequency is F = 1/N + β · excess. Held this way, it keeps its digits when β is tiny.
    private readonly float[] _excessWins;
    private readonly float _frequencyRate;
    private float _rate, _meanError, _meanLogDensity;
    private int _reach;
    private long _step;

    public OnlineSom(Lattice lattice, RowMatrix<float> units, SomSchedule schedule)
    {
        (_lattice, _schedule, _units) = (lattice, schedule, new OnlineUnits(units));
        _kernel = new float[lattice.Sides.Max()];
        _biased = new float[units.Rows];
        _errors = new float[units.Rows];
        _excessWins = new float[units.Rows];

        // The conscience needs a long memory to even out the wins, and a density estimate a short one.
        _frequencyRate = (float)Math.Min((schedule.UseConscience ? 1.0 : 20.0) / schedule.Steps, 0.5 / StepsPerDecay);
    }

    public void Learn(RowMatrix<float> rows, long steps, Random random, FitContext context)
    {
        foreach (int[] run in Presentation.Runs(rows.Rows, steps, random, context))
            _units.Present(rows, run, Step);
    }

    private void Step(Span<float> distances)
    {
        if (_step++ % StepsPerDecay == 0)
            Decay((double)_step / _schedule.Steps);

        int winner = Vectors.IndexOfMin(distances);
        _meanError += (distances[winner] - _meanError) / Math.Min(_step, 1000);
        if (_schedule.UseConscience)
            winner = WinnerWithConscience(distances);
        _excessWins[winner]++;

        float rate = _schedule.MagnificationControl == 0 ? _rate : LocalRate(winner, distances[winner]);
        Pull(winner, winner, axis: 0, weight: 1, rate);
    }

    private void Decay(double fraction)
    {
        TensorPrimitives.Subtract(_excessWins, (float)StepsPerDecay / _excessWins.Length, _excessWins);
        TensorPrimitives.Multiply(_excessWins, 1 - StepsPerDecay * _frequencyRate, _excessWins);
        _rate = (float)Presentation.Decay(_schedule.StartRate, _schedule.EndRate, fraction);
        double radius = Presentation.Decay(_schedule.StartRadius, _schedule.EndRadius, fraction);
        _reach = (int)Math.Min(_kernel.Length - 1, radius * Math.Sqrt(-2 * Math.Log(WeakestPull)));
        for (int offset = 0; offset <= _reach; offset++)
            _kernel[offset] = (float)Math.Exp(-(double)offset * offset / (2 * radius * radius));
    }

    // The bias γ(1/N − F) picks the winner and plays no other part.
    private int WinnerWithConscience(ReadOnlySpan<float> distances)
    {
        TensorPrimitives.MultiplyAddEstimate(_excessWins, HandicapPerWin * _meanError, distances, _biased);
        return Vectors.IndexOfMin(_biased);
    }

    // Equation 3.10: the rate follows the density at the winner, its frequency over its volume, to the power m.
    private float LocalRate(int winner, float distance)
    {
        ref float error = ref _errors[winner];
        error = error == 0 ? _meanError : float.Lerp(error, distance, 0.02f);
        float frequency = Math.Max(1f / _errors.Length + _frequencyRate * _excessWins[winner], _frequencyRate);
        float logDensity = MathF.Log(frequency) - (float)_schedule.DataDimension / 2 * MathF.Log(error + 1e-30f);
        _meanLogDensity += (logDensity - _meanLogDensity) / Math.Min(_step, 1000);
        float factor = MathF.Exp((float)_schedule.MagnificationControl * (logDensity - _meanLogDensity));
        return Math.Min(0.9f, _rate * factor);
    }

    // The Gaussian neighbourhood is a product of one factor for each axis.
    private void Pull(int winner, int unit, int axis, float weight, float rate)
    {
        int centre = _lattice.Coordinate(winner, axis), last = Math.Min(_reach, _lattice.Sides[axis] - 1 - centre);
        for (int offset = -Math.Min(_reach, centre); offset <= last; offset++)
        {
            float pull = weight * _kernel[Math.Abs(offset)];
            if (pull < WeakestPull)
                continue;
            if (axis + 1 < _lattice.Dimension)
                Pull(winner, unit + offset * _lattice.Strides[axis], axis + 1, pull, rate);
            else
                _units.Move(unit + offset, rate * pull);
        }
    }
}
