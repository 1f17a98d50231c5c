using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Hsi.ML.Numerics;

/// <summary>
/// Squared distances Σ λᵢ (xᵢ − wᵢ)² from one point to many, for learners that move after each.
/// </summary>
internal static class WeightedDistances
{
    /// <param name="point">One row.</param>
    /// <param name="weights">One row of weights λ.</param>
    /// <param name="prototypes">The rows to measure the distance to.</param>
    /// <param name="distances">Receives one distance per prototype.</param>
    /// <param name="width">The vector width; only tests choose one.</param>
    /// <param name="backwards">
    /// Starts at the last prototype. A caller that alternates finds the ones it just read still in the cache.
    /// </param>
    public static void Compute(
        RowMatrix<float> point,
        RowMatrix<float> weights,
        RowMatrix<float> prototypes,
        Span<float> distances,
        SimdWidth width = SimdWidth.Widest,
        bool backwards = false)
    {
        if (point.Rows != 1 || weights.Rows != 1 || distances.Length != prototypes.Rows ||
            point.Columns != prototypes.Columns || weights.Columns != prototypes.Columns)
        {
            throw new ArgumentException("The point, weights, prototypes and distances differ in size.");
        }

        Simd.Run<Kernel, float>(new Kernel(point.Storage, weights.Storage, prototypes, distances, backwards), width);
    }

    private readonly unsafe ref struct Kernel(
        Span<float> point, Span<float> weights, RowMatrix<float> prototypes, Span<float> distances, bool backwards)
        : IKernel<float>
    {
        private readonly Span<float> _point = point, _weights = weights, _distances = distances;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            nint last = prototypes.Rows - 1, stride = prototypes.Stride, columns = prototypes.Columns;
            fixed (float* x = _point, lambda = _weights, w = prototypes.Storage, result = _distances)
            {
                // Four prototypes share each load of the point; past the end, the last one is repeated.
                for (nint r0 = backwards ? last & ~3 : 0; r0 >= 0 && r0 <= last; r0 += backwards ? -4 : 4)
                {
                    nint r1 = Math.Min(r0 + 1, last), r2 = Math.Min(r0 + 2, last), r3 = Math.Min(r0 + 3, last);
                    float* w0 = w + r0 * stride, w1 = w + r1 * stride, w2 = w + r2 * stride, w3 = w + r3 * stride;
                    TVector s0 = default, s1 = default, s2 = default, s3 = default;
                    for (nint i = 0; i < columns; i += TSimd.Count)
                    {
                        TVector value = TSimd.Load(x + i), weight = TSimd.Load(lambda + i);
                        s0 = Add<TSimd, TVector>(s0, value, weight, w0 + i);
                        s1 = Add<TSimd, TVector>(s1, value, weight, w1 + i);
                        s2 = Add<TSimd, TVector>(s2, value, weight, w2 + i);
                        s3 = Add<TSimd, TVector>(s3, value, weight, w3 + i);
                    }

                    if (Sse3.IsSupported && r0 + 3 <= last)
                    {
                        Vector128<float> firstTwo = Sse3.HorizontalAdd(TSimd.Fold(s0), TSimd.Fold(s1));
                        Vector128<float> lastTwo = Sse3.HorizontalAdd(TSimd.Fold(s2), TSimd.Fold(s3));
                        Sse3.HorizontalAdd(firstTwo, lastTwo).Store(result + r0);
                        continue;
                    }

                    result[r0] = TSimd.Sum(s0);
                    result[r1] = TSimd.Sum(s1);
                    result[r2] = TSimd.Sum(s2);
                    result[r3] = TSimd.Sum(s3);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Add<TSimd, TVector>(TVector sum, TVector value, TVector weight, float* prototype)
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            TVector difference = TSimd.Subtract(value, TSimd.Load(prototype));
            return TSimd.MultiplyAdd(TSimd.Multiply(difference, weight), difference, sum);
        }
    }
}
