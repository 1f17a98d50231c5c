using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Reads rows with each feature's range scaled to [0, 1], so that no scaled copy of them is kept.</summary>
internal sealed unsafe class UnitRows(FeatureRows rows, FeatureRange range)
{
    private const int FloatsPerCacheLine = 16;

    private readonly float[] _minimums = range.Minimums;
    private readonly float[] _scales = range.Scales;
    private readonly RowMatrix<float> _sample = new(1, rows.Columns);

    /// <summary>One scaled row, which the next call overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ref readonly RowMatrix<float> Read(int row)
    {
        nint columns = _scales.Length, width = Vector<float>.Count, i = 0;
        fixed (float* x = rows[row], minimums = _minimums, scales = _scales, scaled = _sample.Storage)
        {
            for (; i <= columns - width; i += width)
                ((Vector.Load(x + i) - Vector.Load(minimums + i)) * Vector.Load(scales + i)).Store(scaled + i);
            for (; i < columns; i++)
                scaled[i] = (x[i] - minimums[i]) * scales[i];
        }

        return ref _sample;
    }

    /// <summary>Starts to fetch a row from memory. Rows come in random order, which no processor foresees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expect(int row)
    {
        if (!Sse.IsSupported)
            return;
        ReadOnlySpan<float> values = rows[row];
        fixed (float* x = values)
        {
            for (int i = 0; i < values.Length + FloatsPerCacheLine - 1; i += FloatsPerCacheLine)
                Sse.Prefetch1(x + i);
        }
    }

    public RowMatrix<float> Gather(int[] chosen)
    {
        var gathered = new RowMatrix<float>(chosen.Length, rows.Columns);
        for (int i = 0; i < chosen.Length; i++)
            Read(chosen[i])[0].CopyTo(gathered[i]);
        return gathered;
    }
}
