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

    // DeSieno's γβ: each win beyond its share handicaps a unit by this part of the typical squared distance.
    private const float HandicapPerWin = 0.05f;

    private readonly Lattice _lattice;
    private readonly SomSchedule _schedule;
    private readonly OnlineUnits _units;
    private readonly RecentWins _wins;
    private readonly LocalRates _localRates;
    private readonly float[] _kernel, _biased;
    private float _rate, _meanError;
    private int _reach;
    private long _step;

    public OnlineSom(Lattice lattice, RowMatrix<float> units, SomSchedule schedule)
    {
        (_lattice, _schedule, _units) = (lattice, schedule, new OnlineUnits(units));
        _kernel = new float[lattice.Sides.Max()];
        _biased = new float[units.Rows];
        _localRates = new LocalRates(units.Rows, schedule.MagnificationControl, schedule.DataDimension);

        // The conscience needs a long memory to even out the wins.
        _wins = schedule.UseConscience
            ? new RecentWins(units.Rows, schedule.Steps)
            : RecentWins.ForDensity(units.Rows, schedule.Steps);
    }

    public void Learn(RowMatrix<float> rows, long steps, Random random, FitContext context)
    {
        foreach (int[] run in Presentation.Runs(rows.Rows, steps, random, context))
            _units.Present(rows, run, Step);
    }

    private void Step(Span<float> distances)
    {
        if (_step++ % RecentWins.StepsPerFade == 0)
            Decay((double)_step / _schedule.Steps);

        int winner = Vectors.IndexOfMin(distances);
        _meanError += (distances[winner] - _meanError) / Math.Min(_step, 1000);
        if (_schedule.UseConscience)
            winner = WinnerWithConscience(distances);
        _wins.Add(winner);

        float rate = _schedule.MagnificationControl == 0
            ? _rate
            : _localRates.Next(_rate, winner, distances[winner], _wins.Frequency(winner));
        Pull(winner, winner, axis: 0, weight: 1, rate);
    }

    private void Decay(double fraction)
    {
        _wins.Fade();
        _rate = (float)Presentation.Decay(_schedule.StartRate, _schedule.EndRate, fraction);
        double radius = Presentation.Decay(_schedule.StartRadius, _schedule.EndRadius, fraction);
        _reach = (int)Math.Min(_kernel.Length - 1, radius * Math.Sqrt(-2 * Math.Log(WeakestPull)));
        for (int offset = 0; offset <= _reach; offset++)
            _kernel[offset] = (float)Math.Exp(-(double)offset * offset / (2 * radius * radius));
    }

    // The bias γ(1/N − F) picks the winner and plays no other part.
    private int WinnerWithConscience(ReadOnlySpan<float> distances)
    {
        TensorPrimitives.MultiplyAddEstimate(_wins.Excess, HandicapPerWin * _meanError, distances, _biased);
        return Vectors.IndexOfMin(_biased);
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
