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

    /// <summary>Four rows from one on, whose sums overlap in the processor. The last row fills any gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int, int, int, int) FourRows(int first, int rows) =>
        (first, Math.Min(first + 1, rows - 1), Math.Min(first + 2, rows - 1), Math.Min(first + 3, rows - 1));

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
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            nint stride = input.Stride, columns = input.Columns;
            float* energies = stackalloc float[4];
            fixed (float* from = input.Storage, to = output.Storage)
            {
                for (int first = 0; first < input.Rows; first += 4)
                {
                    (int a, int b, int c, int d) = FourRows(first, input.Rows);
                    float* xa = from + a * stride, xb = from + b * stride;
                    float* xc = from + c * stride, xd = from + d * stride;
                    TVector sumA = default, sumB = default, sumC = default, sumD = default;
                    for (nint i = 0; i < columns; i += TSimd.Count)
                    {
                        TVector va = TSimd.Load(xa + i), vb = TSimd.Load(xb + i);
                        TVector vc = TSimd.Load(xc + i), vd = TSimd.Load(xd + i);
                        sumA = TSimd.MultiplyAdd(va, va, sumA);
                        sumB = TSimd.MultiplyAdd(vb, vb, sumB);
                        sumC = TSimd.MultiplyAdd(vc, vc, sumC);
                        sumD = TSimd.MultiplyAdd(vd, vd, sumD);
                    }

                    energies[0] = TSimd.Sum(sumA);
                    energies[1] = TSimd.Sum(sumB);
                    energies[2] = TSimd.Sum(sumC);
                    energies[3] = TSimd.Sum(sumD);
                    for (int row = first; row <= d; row++)
                    {
                        float energy = energies[row - first];
                        if (energy is not (> 1e-30f and < float.PositiveInfinity))
                        {
                            Vectors.Normalize(input[row], output[row]);
                            continue;
                        }

                        float* x = from + row * stride, y = to + row * stride;
                        TVector factor = TSimd.Broadcast(1 / MathF.Sqrt(energy));
                        for (nint i = 0; i < columns; i += TSimd.Count)
                            TSimd.Store(TSimd.Multiply(TSimd.Load(x + i), factor), y + i);
                    }
                }
            }
        }
    }

    private readonly unsafe struct Splitting(
        RowMatrix<float> input, RowMatrix<float> axis, RowMatrix<float> remainders, (float Along, float Energy)[] parts)
        : IKernel<float>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            nint stride = input.Stride, columns = input.Columns;
            fixed (float* x = input.Storage, direction = axis.Storage, y = remainders.Storage)
            {
                for (int first = 0; first < input.Rows; first += 4)
                {
                    (int a, int b, int c, int d) = FourRows(first, input.Rows);
                    float* xa = x + a * stride, xb = x + b * stride, xc = x + c * stride, xd = x + d * stride;
                    TVector sumA = default, sumB = default, sumC = default, sumD = default;
                    for (nint i = 0; i < columns; i += TSimd.Count)
                    {
                        TVector unit = TSimd.Load(direction + i);
                        sumA = TSimd.MultiplyAdd(TSimd.Load(xa + i), unit, sumA);
                        sumB = TSimd.MultiplyAdd(TSimd.Load(xb + i), unit, sumB);
                        sumC = TSimd.MultiplyAdd(TSimd.Load(xc + i), unit, sumC);
                        sumD = TSimd.MultiplyAdd(TSimd.Load(xd + i), unit, sumD);
                    }

                    parts[a].Along = TSimd.Sum(sumA);
                    parts[b].Along = TSimd.Sum(sumB);
                    parts[c].Along = TSimd.Sum(sumC);
                    parts[d].Along = TSimd.Sum(sumD);
                    Subtract<TSimd, TVector>(x, direction, y, a, b);
                    if (c > b)
                        Subtract<TSimd, TVector>(x, direction, y, c, d);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Subtract<TSimd, TVector>(float* x, float* direction, float* y, int a, int b)
            where TSimd : ISimd<TVector, float>
            where TVector : struct
        {
            nint stride = input.Stride, columns = input.Columns;
            float* xa = x + a * stride, xb = x + b * stride, ya = y + a * stride, yb = y + b * stride;
            TVector backA = TSimd.Broadcast(-parts[a].Along), backB = TSimd.Broadcast(-parts[b].Along);
            TVector energyA = default, energyB = default;
            for (nint i = 0; i < columns; i += TSimd.Count)
            {
                TVector unit = TSimd.Load(direction + i);
                TVector restA = TSimd.MultiplyAdd(backA, unit, TSimd.Load(xa + i));
                TVector restB = TSimd.MultiplyAdd(backB, unit, TSimd.Load(xb + i));
                TSimd.Store(restA, ya + i);
                TSimd.Store(restB, yb + i);
                energyA = TSimd.MultiplyAdd(restA, restA, energyA);
                energyB = TSimd.MultiplyAdd(restB, restB, energyB);
            }

            parts[a].Energy = TSimd.Sum(energyA);
            parts[b].Energy = TSimd.Sum(energyB);
        }
    }
}
