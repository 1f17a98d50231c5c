using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Hsi.ML.Numerics;

/// <summary>
/// Squared distances Σ λᵢ (xᵢ − wᵢ)² from one point to many, for learners that move after each. A distance is the
/// same to the last bit whichever others are measured with it.
/// </summary>
internal static class WeightedDistances
{
    /// <param name="point">One row.</param>
    /// <param name="weights">One row of weights λ.</param>
    /// <param name="prototypes">The rows to measure the distance to.</param>
    /// <param name="distances">Receives one distance per prototype.</param>
    /// <param name="width">The vector width; only tests choose one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Compute(
        RowMatrix<float> point,
        RowMatrix<float> weights,
        RowMatrix<float> prototypes,
        Span<float> distances,
        SimdWidth width = SimdWidth.Widest)
    {
        CheckSizes(point, weights, prototypes, distances.Length == prototypes.Rows);
        Simd.Run<Kernel, float>(new Kernel(point.Storage, weights.Storage, prototypes, [], distances), width);
    }

    /// <summary>The distances to the chosen rows of <paramref name="prototypes"/> alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ComputeSome(
        RowMatrix<float> point,
        RowMatrix<float> weights,
        RowMatrix<float> prototypes,
        ReadOnlySpan<int> chosen,
        Span<float> distances,
        SimdWidth width = SimdWidth.Widest)
    {
        CheckSizes(point, weights, prototypes, distances.Length == chosen.Length);
        Simd.Run<Kernel, float>(new Kernel(point.Storage, weights.Storage, prototypes, chosen, distances), width);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CheckSizes(
        in RowMatrix<float> point, in RowMatrix<float> weights, in RowMatrix<float> prototypes, bool distancesFit)
    {
        if (point.Rows != 1 || weights.Rows != 1 || !distancesFit ||
            point.Columns != prototypes.Columns || weights.Columns != prototypes.Columns)
        {
            throw new ArgumentException("The point, weights, prototypes and distances differ in size.");
        }
    }

    private readonly unsafe ref struct Kernel(
        Span<float> point,
        Span<float> weights,
        RowMatrix<float> prototypes,
        ReadOnlySpan<int> chosen,
        Span<float> distances) : IKernel<float>
    {
        private readonly Span<float> _point = point, _weights = weights, _distances = distances;
        private readonly ReadOnlySpan<int> _chosen = chosen;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            int last = _distances.Length - 1;
            nint columns = prototypes.Columns;
            fixed (float* x = _point, lambda = _weights, w = prototypes.Storage, result = _distances)
            {
                // Four prototypes share each load of the point; past the end, the last one is repeated.
                for (int r0 = 0; r0 <= last; r0 += 4)
                {
                    int r1 = AtMost(r0 + 1, last), r2 = AtMost(r0 + 2, last), r3 = AtMost(r0 + 3, last);
                    float* w0 = w + Offset(r0), w1 = w + Offset(r1), w2 = w + Offset(r2), w3 = w + Offset(r3);
                    TVector s0 = default, s1 = default, s2 = default, s3 = default;
                    for (nint i = 0; i < columns; i += TSimd.Count)
                    {
                        TVector value = TSimd.Load(x + i), weight = TSimd.Load(lambda + i);
                        s0 = Add<TSimd, TVector>(s0, value, weight, w0 + i);
                        s1 = Add<TSimd, TVector>(s1, value, weight, w1 + i);
                        s2 = Add<TSimd, TVector>(s2, value, weight, w2 + i);
                        s3 = Add<TSimd, TVector>(s3, value, weight, w3 + i);
                    }

                    Vector128<float> sums = Sse3.IsSupported
                        ? Sse3.HorizontalAdd(
                            Sse3.HorizontalAdd(TSimd.Fold(s0), TSimd.Fold(s1)),
                            Sse3.HorizontalAdd(TSimd.Fold(s2), TSimd.Fold(s3)))
                        : Vector128.Create(TSimd.Sum(s0), TSimd.Sum(s1), TSimd.Sum(s2), TSimd.Sum(s3));
                    result[r0] = sums[0];
                    result[r1] = sums[1];
                    result[r2] = sums[2];
                    result[r3] = sums[3];
                }
            }
        }

        // In a loop, Math.Min is a branch that the processor often guesses wrong.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static int AtMost(int value, int limit) => limit + ((value - limit) & ((value - limit) >> 31));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Add<TSimd, TVector>(TVector sum, TVector value, TVector weight, float* prototype)
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            TVector difference = TSimd.Subtract(value, TSimd.Load(prototype));
            return TSimd.MultiplyAdd(TSimd.Multiply(difference, weight), difference, sum);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private nint Offset(int position)
        {
            int row = _chosen.IsEmpty ? position : _chosen[position];
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)prototypes.Rows, nameof(position));
            return (nint)row * prototypes.Stride;
        }
    }
}
