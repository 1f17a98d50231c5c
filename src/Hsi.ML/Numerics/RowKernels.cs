using System.Runtime.CompilerServices;

namespace Hsi.ML.Numerics;

/// <summary>
/// Row-by-row steps of scoring, for a block at a time. On rows this short, a call to <c>TensorPrimitives</c> for each
/// costs more than its arithmetic. They rely on the zeros that pad each row.
/// </summary>
internal static class RowKernels
{
    /// <summary>Multiplies every row, element by element, by the one row of <paramref name="factors"/>.</summary>
    public static void Multiply(
        RowMatrix<float> input, RowMatrix<float> factors, RowMatrix<float> output, SimdWidth width = default)
    {
        CheckShapes(input, output, factors);
        Simd.Run<Scaling, float>(new Scaling(input, factors, output), width);
    }

    /// <summary>
    /// Scales every row to unit length, as <see cref="Vectors.Normalize(ReadOnlySpan{float}, Span{float})"/> does.
    /// </summary>
    public static void Normalize(RowMatrix<float> input, RowMatrix<float> output, SimdWidth width = default)
    {
        CheckShapes(input, output, input);
        Simd.Run<Normalizing, float>(new Normalizing(input, output), width);
    }

    /// <summary>
    /// Splits every row into its length along a unit axis and a remainder, whose squared length is kept too.
    /// </summary>
    public static void Split(
        RowMatrix<float> input,
        RowMatrix<float> axis,
        RowMatrix<float> remainders,
        (float Along, float Energy)[] parts,
        SimdWidth width = default)
    {
        CheckShapes(input, remainders, axis);
        Simd.Run<Splitting, float>(new Splitting(input, axis, remainders, parts), width);
    }

    private static void CheckShapes(RowMatrix<float> input, RowMatrix<float> output, RowMatrix<float> operand)
    {
        if (output.Rows != input.Rows || output.Columns != input.Columns ||
            operand.Columns != input.Columns || operand.Rows < Math.Min(1, input.Rows))
        {
            throw new ArgumentException("The rows differ in size.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe float Dot<TSimd, TVector>(float* left, float* right, nint length)
        where TSimd : ISimd<TVector, float>
        where TVector : struct
    {
        TVector sum = default;
        for (nint i = 0; i < length; i += TSimd.Count)
            sum = TSimd.MultiplyAdd(TSimd.Load(left + i), TSimd.Load(right + i), sum);
        return TSimd.Sum(sum);
    }

    private readonly unsafe struct Scaling(RowMatrix<float> input, RowMatrix<float> factors, RowMatrix<float> output)
        : IKernel<float>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            nint stride = input.Stride, columns = input.Columns, end = input.Rows * stride;
            fixed (float* x = input.Storage, factor = factors.Storage, y = output.Storage)
            {
                for (nint row = 0; row < end; row += stride)
                {
                    for (nint i = 0; i < columns; i += TSimd.Count)
                        TSimd.Store(TSimd.Multiply(TSimd.Load(x + row + i), TSimd.Load(factor + i)), y + row + i);
                }
            }
        }
    }

    private readonly unsafe struct Normalizing(RowMatrix<float> input, RowMatrix<float> output) : IKernel<float>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            nint stride = input.Stride, columns = input.Columns;
            fixed (float* from = input.Storage, to = output.Storage)
            {
                for (int row = 0; row < input.Rows; row++)
                {
                    float* x = from + row * stride, y = to + row * stride;
                    float energy = Dot<TSimd, TVector>(x, x, columns);
                    if (energy is not (> 1e-30f and < float.PositiveInfinity))
                    {
                        Vectors.Normalize(input[row], output[row]);
                        continue;
                    }

                    TVector factor = TSimd.Broadcast(1 / MathF.Sqrt(energy));
                    for (nint i = 0; i < columns; i += TSimd.Count)
                        TSimd.Store(TSimd.Multiply(TSimd.Load(x + i), factor), y + i);
                }
            }
        }
    }

    private readonly unsafe struct Splitting(
        RowMatrix<float> input, RowMatrix<float> axis, RowMatrix<float> remainders, (float Along, float Energy)[] parts)
        : IKernel<float>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            nint stride = input.Stride, columns = input.Columns;
            fixed (float* from = input.Storage, direction = axis.Storage, to = remainders.Storage)
            {
                // Two passes leave the rows independent of each other, so their sums overlap in the processor.
                for (int row = 0; row < input.Rows; row++)
                    parts[row].Along = Dot<TSimd, TVector>(from + row * stride, direction, columns);
                for (int row = 0; row < input.Rows; row++)
                {
                    float* x = from + row * stride, y = to + row * stride;
                    TVector back = TSimd.Broadcast(-parts[row].Along), energy = default;
                    for (nint i = 0; i < columns; i += TSimd.Count)
                    {
                        TVector remainder = TSimd.MultiplyAdd(back, TSimd.Load(direction + i), TSimd.Load(x + i));
                        TSimd.Store(remainder, y + i);
                        energy = TSimd.MultiplyAdd(remainder, remainder, energy);
                    }

                    parts[row].Energy = TSimd.Sum(energy);
                }
            }
        }
    }
}
