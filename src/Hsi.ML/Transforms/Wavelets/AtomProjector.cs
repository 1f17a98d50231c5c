using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Hsi.ML.Transforms;

/// <summary>Computes coefficients straight from a spectrum, each as one short vectorised dot product.</summary>
internal sealed class AtomProjector
{
    private readonly int _bandCount;
    private readonly (int FirstBand, int VectorCount)[] _windows;
    private readonly float[] _weights;

    public AtomProjector(IReadOnlyList<Atom> atoms, int bandCount)
    {
        int width = Vector<float>.Count;
        _bandCount = bandCount;
        _windows = [.. atoms.Select(atom => (atom.FirstBand, (atom.Weights.Length + width - 1) / width))];
        _weights = [.. atoms.SelectMany((atom, i) => Enumerable
            .Range(0, _windows[i].VectorCount * width)
            .Select(k => (float)atom.Weights.ElementAtOrDefault(k)))];
    }

    /// <summary>Room for the spectrum twice over, so that a window that wraps is contiguous, and a vector's overhang.</summary>
    public float[] CreateScratch() => new float[2 * _bandCount + Vector<float>.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<float> spectrum, float[] scratch, Span<float> coefficients)
    {
        spectrum.CopyTo(scratch);
        spectrum.CopyTo(scratch.AsSpan(_bandCount));
        ReadOnlySpan<Vector<float>> weights = MemoryMarshal.Cast<float, Vector<float>>(_weights);
        for (int i = 0, next = 0; i < _windows.Length; i++)
        {
            (int firstBand, int count) = _windows[i];
            ReadOnlySpan<Vector<float>> window =
                MemoryMarshal.Cast<float, Vector<float>>(scratch.AsSpan(firstBand, count * Vector<float>.Count));
            Vector<float> sum = default;
            foreach (Vector<float> values in window)
                sum = Vector.MultiplyAddEstimate(values, weights[next++], sum);
            coefficients[i] = Vector.Sum(sum);
        }
    }
}
