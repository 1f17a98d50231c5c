using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hsi.ML.Transforms;

/// <summary>
/// Two filters over the same runs of a scratch array, such as a low-pass and a high-pass, which share every load.
/// </summary>
internal sealed unsafe class FilterPair
{
    private readonly (int Start, float First, float Second)[] _shared;
    private readonly (int Start, float Weight)[] _secondOnly;
    private readonly int _count, _firstOutput, _secondOutput;

    /// <param name="count">The number of outputs of each filter.</param>
    /// <param name="first">One filter. The other reads every run that this one does.</param>
    /// <param name="second">The other filter.</param>
    public FilterPair(int count, Branch first, Branch second)
    {
        _count = count;
        _firstOutput = first.Output;
        _secondOutput = second.Output;
        _shared = [.. first.Taps.Select(tap => (tap.Key, tap.Value, second.Taps[tap.Key]))];
        _secondOnly = [.. second.Taps.Where(tap => !first.Taps.ContainsKey(tap.Key)).Select(t => (t.Key, t.Value))];
    }

    /// <summary>How far past the end of a run the filters may read and write.</summary>
    public static int Overhang => 2 * Vector<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(float* values)
    {
        float* end = values + _count;
        for (; values + Overhang < end; values += 4 * Vector<float>.Count)
            FourVectors(values);
        if (values < end)
            TwoVectors(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FourVectors(float* values)
    {
        Vector<float> a0 = default, a1 = default, a2 = default, a3 = default;
        Vector<float> b0 = default, b1 = default, b2 = default, b3 = default;
        foreach (ref readonly var tap in _shared.AsSpan())
        {
            var run = (Vector<float>*)(values + tap.Start);
            Vector<float> first = new(tap.First), second = new(tap.Second);
            Vector<float> x0 = run[0], x1 = run[1], x2 = run[2], x3 = run[3];
            a0 = Vector.MultiplyAddEstimate(x0, first, a0);
            b0 = Vector.MultiplyAddEstimate(x0, second, b0);
            a1 = Vector.MultiplyAddEstimate(x1, first, a1);
            b1 = Vector.MultiplyAddEstimate(x1, second, b1);
            a2 = Vector.MultiplyAddEstimate(x2, first, a2);
            b2 = Vector.MultiplyAddEstimate(x2, second, b2);
            a3 = Vector.MultiplyAddEstimate(x3, first, a3);
            b3 = Vector.MultiplyAddEstimate(x3, second, b3);
        }

        foreach (ref readonly var tap in _secondOnly.AsSpan())
        {
            var run = (Vector<float>*)(values + tap.Start);
            Vector<float> second = new(tap.Weight);
            b0 = Vector.MultiplyAddEstimate(run[0], second, b0);
            b1 = Vector.MultiplyAddEstimate(run[1], second, b1);
            b2 = Vector.MultiplyAddEstimate(run[2], second, b2);
            b3 = Vector.MultiplyAddEstimate(run[3], second, b3);
        }

        Vector<float>* a = (Vector<float>*)(values + _firstOutput), b = (Vector<float>*)(values + _secondOutput);
        a[0] = a0;
        a[1] = a1;
        a[2] = a2;
        a[3] = a3;
        b[0] = b0;
        b[1] = b1;
        b[2] = b2;
        b[3] = b3;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TwoVectors(float* values)
    {
        Vector<float> a0 = default, a1 = default, b0 = default, b1 = default;
        foreach (ref readonly var tap in _shared.AsSpan())
        {
            var run = (Vector<float>*)(values + tap.Start);
            Vector<float> first = new(tap.First), second = new(tap.Second), x0 = run[0], x1 = run[1];
            a0 = Vector.MultiplyAddEstimate(x0, first, a0);
            b0 = Vector.MultiplyAddEstimate(x0, second, b0);
            a1 = Vector.MultiplyAddEstimate(x1, first, a1);
            b1 = Vector.MultiplyAddEstimate(x1, second, b1);
        }

        foreach (ref readonly var tap in _secondOnly.AsSpan())
        {
            var run = (Vector<float>*)(values + tap.Start);
            Vector<float> second = new(tap.Weight);
            b0 = Vector.MultiplyAddEstimate(run[0], second, b0);
            b1 = Vector.MultiplyAddEstimate(run[1], second, b1);
        }

        Vector<float>* a = (Vector<float>*)(values + _firstOutput), b = (Vector<float>*)(values + _secondOutput);
        a[0] = a0;
        a[1] = a1;
        b[0] = b0;
        b[1] = b1;
    }

    /// <summary>Where a filter's output starts, and the weight of each run that it reads, by the run's start.</summary>
    public sealed record Branch(int Output, OrderedDictionary<int, float> Taps);
}
