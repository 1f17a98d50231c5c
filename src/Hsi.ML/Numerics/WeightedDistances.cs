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
        in RowMatrix<float> point,
        in RowMatrix<float> weights,
        in RowMatrix<float> prototypes,
        Span<float> distances,
        SimdWidth width = SimdWidth.Widest)
    {
        CheckSizes(point, weights, prototypes, distances.Length == prototypes.Rows);
        Simd.Run<Kernel, float>(new Kernel(in point, in weights, in prototypes, [], distances), width);
    }

    /// <summary>The distances to the chosen rows of <paramref name="prototypes"/> alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void ComputeSome(
        in RowMatrix<float> point,
        in RowMatrix<float> weights,
        in RowMatrix<float> prototypes,
        ReadOnlySpan<int> chosen,
        Span<float> distances,
        SimdWidth width = SimdWidth.Widest)
    {
        CheckSizes(point, weights, prototypes, distances.Length == chosen.Length);
        Simd.Run<Kernel, float>(new Kernel(in point, in weights, in prototypes, chosen, distances), width);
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

    // Every distance is summed in two chains, over the even and the odd vectors, which hides the latency of the
    // multiply-add even when only two are wanted. Rows are padded to whole pairs of vectors.
    private readonly unsafe ref struct Kernel : IKernel<float>
    {
        private readonly ref readonly RowMatrix<float> _point, _weights, _prototypes;
        private readonly ReadOnlySpan<int> _chosen;
        private readonly Span<float> _distances;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Kernel(
            in RowMatrix<float> point,
            in RowMatrix<float> weights,
            in RowMatrix<float> prototypes,
            ReadOnlySpan<int> chosen,
            Span<float> distances)
        {
            _point = ref point;
            _weights = ref weights;
            _prototypes = ref prototypes;
            _chosen = chosen;
            _distances = distances;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            int last = _distances.Length - 1, first = 0;
            fixed (float* x = _point.Storage, lambda = _weights.Storage, w = _prototypes.Storage, result = _distances)
            {
                // Up to four prototypes share each load of the point; past the end, the last one is repeated.
                for (; first + 2 <= last; first += 4)
                {
                    int fourth = AtMost(first + 3, last);
                    Vector128<float> sums = Four<TSimd, TVector>(
                        x, lambda, Row(w, first), Row(w, first + 1), Row(w, first + 2), Row(w, fourth));
                    result[first] = sums[0];
                    result[first + 1] = sums[1];
                    result[first + 2] = sums[2];
                    result[fourth] = sums[3];
                }

                if (first <= last)
                {
                    Vector128<float> sums = Two<TSimd, TVector>(x, lambda, Row(w, first), Row(w, last));
                    result[first] = sums[0];
                    result[last] = sums[1];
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
        private static Vector128<float> Join<TSimd, TVector>(TVector even, TVector odd)
            where TSimd : ISimd<TVector, float>
            where TVector : struct => TSimd.Fold(TSimd.MultiplyAdd(even, TSimd.Broadcast(1), odd));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<float> Sums(
            Vector128<float> a, Vector128<float> b, Vector128<float> c, Vector128<float> d) => Sse3.IsSupported
            ? Sse3.HorizontalAdd(Sse3.HorizontalAdd(a, b), Sse3.HorizontalAdd(c, d))
            : Vector128.Create(Vector128.Sum(a), Vector128.Sum(b), Vector128.Sum(c), Vector128.Sum(d));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector128<float> Four<TSimd, TVector>(float* x, float* lambda, float* a, float* b, float* c, float* d)
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            TVector evenA = default, evenB = default, evenC = default, evenD = default;
            TVector oddA = default, oddB = default, oddC = default, oddD = default;
            nint columns = _point.Columns, width = TSimd.Count;
            for (nint i = 0; i < columns; i += 2 * width)
            {
                TVector value = TSimd.Load(x + i), weight = TSimd.Load(lambda + i);
                evenA = Add<TSimd, TVector>(evenA, value, weight, a + i);
                evenB = Add<TSimd, TVector>(evenB, value, weight, b + i);
                evenC = Add<TSimd, TVector>(evenC, value, weight, c + i);
                evenD = Add<TSimd, TVector>(evenD, value, weight, d + i);
                value = TSimd.Load(x + i + width);
                weight = TSimd.Load(lambda + i + width);
                oddA = Add<TSimd, TVector>(oddA, value, weight, a + i + width);
                oddB = Add<TSimd, TVector>(oddB, value, weight, b + i + width);
                oddC = Add<TSimd, TVector>(oddC, value, weight, c + i + width);
                oddD = Add<TSimd, TVector>(oddD, value, weight, d + i + width);
            }

            return Sums(
                Join<TSimd, TVector>(evenA, oddA),
                Join<TSimd, TVector>(evenB, oddB),
                Join<TSimd, TVector>(evenC, oddC),
                Join<TSimd, TVector>(evenD, oddD));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector128<float> Two<TSimd, TVector>(float* x, float* lambda, float* a, float* b)
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            TVector evenA = default, evenB = default, oddA = default, oddB = default;
            nint columns = _point.Columns, width = TSimd.Count;
            for (nint i = 0; i < columns; i += 2 * width)
            {
                TVector value = TSimd.Load(x + i), weight = TSimd.Load(lambda + i);
                evenA = Add<TSimd, TVector>(evenA, value, weight, a + i);
                evenB = Add<TSimd, TVector>(evenB, value, weight, b + i);
                value = TSimd.Load(x + i + width);
                weight = TSimd.Load(lambda + i + width);
                oddA = Add<TSimd, TVector>(oddA, value, weight, a + i + width);
                oddB = Add<TSimd, TVector>(oddB, value, weight, b + i + width);
            }

            return Sums(Join<TSimd, TVector>(evenA, oddA), Join<TSimd, TVector>(evenB, oddB), default, default);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private float* Row(float* prototypes, int position)
        {
            int row = _chosen.IsEmpty ? position : _chosen[position];
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)_prototypes.Rows, nameof(position));
            return prototypes + (nint)row * _prototypes.Stride;
        }
    }
}
