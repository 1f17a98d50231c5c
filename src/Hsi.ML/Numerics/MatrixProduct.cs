using System.Numerics;
using System.Runtime.CompilerServices;

namespace Hsi.ML.Numerics;

/// <summary>
/// Block matrix products. Each result is one chain of multiply-adds in index order, so a row gives the same bits
/// alone as in a block, and at every vector width.
/// </summary>
internal static class MatrixProduct
{
    private const int TileRows = 6;

    // The part of the right matrix that one pass reads, 128 bytes times this depth, stays in the first-level cache.
    private const int DepthPerPass = 256;
    private const int RowsPerPass = 16 * TileRows;

    private enum Mode
    {
        Set,
        Add,
        AddTransposed,
        AddUpperTransposed,
    }

    /// <summary>sum += left · right.</summary>
    public static void Add<T>(RowMatrix<T> left, RowMatrix<T> right, RowMatrix<T> sum)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (left.Columns != right.Rows || sum.Rows != left.Rows || sum.Columns != right.Columns)
            throw ShapeError(left, right, sum);
        Simd.Run<Product<T>, T>(new Product<T>(left, right, sum, Mode.Add));
    }

    /// <summary>sum += leftᵀ · right.</summary>
    public static void AddTransposed<T>(RowMatrix<T> left, RowMatrix<T> right, RowMatrix<T> sum)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (left.Rows != right.Rows || sum.Rows != left.Columns || sum.Columns != right.Columns)
            throw ShapeError(left, right, sum);
        Simd.Run<Product<T>, T>(new Product<T>(left, right, sum, Mode.AddTransposed));
    }

    /// <summary>result = left · right.</summary>
    public static void Multiply<T>(
        RowMatrix<T> left, RowMatrix<T> right, RowMatrix<T> result, SimdWidth width = SimdWidth.Widest)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (left.Columns != right.Rows || result.Rows != left.Rows || result.Columns != right.Columns)
            throw ShapeError(left, right, result);
        Simd.Run<Product<T>, T>(new Product<T>(left, right, result, Mode.Set), width);
    }

    /// <summary>
    /// The same for a right matrix that is zero below a staircase: column c ends at row 1 + c / <paramref
    /// name="tread"/>. Those zeros are skipped.
    /// </summary>
    public static void MultiplyStaircase(
        RowMatrix<float> left,
        RowMatrix<float> right,
        int tread,
        RowMatrix<float> result,
        SimdWidth width = SimdWidth.Widest)
    {
        if (left.Columns != right.Rows || result.Rows != left.Rows || result.Columns != right.Columns)
            throw ShapeError(left, right, result);
        Simd.Run<Product<float>, float>(new Product<float>(left, right, result, Mode.Set, tread), width);
    }

    public static RowMatrix<T> Multiply<T>(RowMatrix<T> left, RowMatrix<T> right)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var result = new RowMatrix<T>(left.Rows, right.Columns);
        Multiply(left, right, result);
        return result;
    }

    /// <summary>
    /// The rank-k update sum += leftᵀ · right, for operands whose product is symmetric, such as rows and the same
    /// rows weighted. Only the upper triangle is computed; it is then mirrored.
    /// </summary>
    public static void AddSymmetric<T>(
        RowMatrix<T> left, RowMatrix<T> right, RowMatrix<T> sum, SimdWidth width = SimdWidth.Widest)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int size = sum.Rows;
        if (left.Rows != right.Rows || left.Columns != size || right.Columns != size || sum.Columns != size)
            throw ShapeError(left, right, sum);
        Simd.Run<Product<T>, T>(new Product<T>(left, right, sum, Mode.AddUpperTransposed), width);

        Span<T> values = sum.Storage;
        for (int row = 1; row < size; row++)
        {
            Span<T> lower = sum[row][..row];
            for (int column = 0, above = row; column < lower.Length; column++, above += sum.Stride)
                lower[column] = values[above];
        }
    }

    private static ArgumentException ShapeError<T>(RowMatrix<T> left, RowMatrix<T> right, RowMatrix<T> result)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new($"Matrices of {left.Rows}×{left.Columns} and {right.Rows}×{right.Columns} " +
            $"do not give one of {result.Rows}×{result.Columns}.");

    /// <summary>Where a tile's operands start, and the distances between their elements.</summary>
    private unsafe struct Tile<T>
        where T : unmanaged
    {
        public T* Left, Right, Result;
        public nint LeftRowStep, LeftDepthStep, RightStep, ResultStep;
        public int Depth;
        public bool Accumulates;
    }

    private readonly unsafe struct Product<T>(
        RowMatrix<T> left, RowMatrix<T> right, RowMatrix<T> result, Mode mode, int tread = 0) : IKernel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TSimd, TVector>()
            where TSimd : ISimd<TVector, T>
            where TVector : struct
        {
            if (right.Rows == 0 && mode == Mode.Set)
                result.Storage.Clear();

            var tile = new Tile<T> { RightStep = right.Stride, ResultStep = result.Stride };
            bool isUpperOnly = mode == Mode.AddUpperTransposed;
            bool transposes = isUpperOnly || mode == Mode.AddTransposed;
            tile.LeftRowStep = transposes ? 1 : left.Stride;
            tile.LeftDepthStep = transposes ? left.Stride : 1;
            int pair = 2 * TSimd.Count, tiledRows = result.Rows - result.Rows % TileRows;
            fixed (T* a = left.Storage, b = right.Storage, c = result.Storage)
            {
                for (int depth = 0; depth < right.Rows; depth += DepthPerPass)
                {
                    tile.Accumulates = mode != Mode.Set || depth > 0;
                    T* leftStart = a + depth * tile.LeftDepthStep, rightStart = b + depth * tile.RightStep;
                    for (int first = 0; first < tiledRows; first += RowsPerPass)
                    {
                        for (int column = 0; column < result.Columns; column += pair)
                        {
                            int end = Math.Min(first + RowsPerPass, tiledRows);
                            end = isUpperOnly ? Math.Min(end, column + pair) : end;
                            tile.Depth = DepthOf(column + pair, depth);
                            for (int row = first; row < end; row += TileRows)
                            {
                                tile.Left = leftStart + row * tile.LeftRowStep;
                                tile.Right = rightStart + column;
                                tile.Result = c + row * tile.ResultStep + column;
                                SixRows<TSimd, TVector>(in tile);
                            }
                        }
                    }

                    for (int row = tiledRows; row < result.Rows; row++)
                    {
                        int start = isUpperOnly ? row - row % pair : 0;
                        for (int column = start; column < result.Columns; column += 2 * pair)
                        {
                            tile.Left = leftStart + row * tile.LeftRowStep;
                            tile.Right = rightStart + column;
                            tile.Result = c + row * tile.ResultStep + column;
                            tile.Depth = DepthOf(column + 2 * pair, depth);
                            OneRow<TSimd, TVector>(in tile, column + pair < result.Columns ? pair : 0);
                        }
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int DepthOf(int endColumn, int depthDone)
        {
            int depth = tread == 0 ? right.Rows : Math.Min(right.Rows, 2 + (endColumn - 1) / tread);
            return Math.Min(DepthPerPass, depth - depthDone);
        }

        // Twelve accumulators, two operands and a broadcast fit the sixteen registers of AVX2.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void SixRows<TSimd, TVector>(in Tile<T> tile)
            where TSimd : ISimd<TVector, T>
            where TVector : struct
        {
            nint step = tile.ResultStep;
            TVector c00 = default, c01 = default, c10 = default, c11 = default, c20 = default, c21 = default;
            TVector c30 = default, c31 = default, c40 = default, c41 = default, c50 = default, c51 = default;
            if (tile.Accumulates)
            {
                T* from = tile.Result;
                (c00, c01) = (TSimd.Load(from), TSimd.Load(from + TSimd.Count));
                (c10, c11) = (TSimd.Load(from += step), TSimd.Load(from + TSimd.Count));
                (c20, c21) = (TSimd.Load(from += step), TSimd.Load(from + TSimd.Count));
                (c30, c31) = (TSimd.Load(from += step), TSimd.Load(from + TSimd.Count));
                (c40, c41) = (TSimd.Load(from += step), TSimd.Load(from + TSimd.Count));
                (c50, c51) = (TSimd.Load(from += step), TSimd.Load(from + TSimd.Count));
            }

            nint rowStep = tile.LeftRowStep, twoRows = 2 * rowStep;
            nint depthStep = tile.LeftDepthStep, rightStep = tile.RightStep;
            T* upper = tile.Left, lower = upper + 3 * rowStep, b = tile.Right;
            for (int k = tile.Depth; k > 0; k--, upper += depthStep, lower += depthStep, b += rightStep)
            {
                TVector b0 = TSimd.Load(b), b1 = TSimd.Load(b + TSimd.Count);
                TVector a = TSimd.Broadcast(*upper);
                (c00, c01) = (TSimd.MultiplyAdd(a, b0, c00), TSimd.MultiplyAdd(a, b1, c01));
                a = TSimd.Broadcast(upper[rowStep]);
                (c10, c11) = (TSimd.MultiplyAdd(a, b0, c10), TSimd.MultiplyAdd(a, b1, c11));
                a = TSimd.Broadcast(upper[twoRows]);
                (c20, c21) = (TSimd.MultiplyAdd(a, b0, c20), TSimd.MultiplyAdd(a, b1, c21));
                a = TSimd.Broadcast(*lower);
                (c30, c31) = (TSimd.MultiplyAdd(a, b0, c30), TSimd.MultiplyAdd(a, b1, c31));
                a = TSimd.Broadcast(lower[rowStep]);
                (c40, c41) = (TSimd.MultiplyAdd(a, b0, c40), TSimd.MultiplyAdd(a, b1, c41));
                a = TSimd.Broadcast(lower[twoRows]);
                (c50, c51) = (TSimd.MultiplyAdd(a, b0, c50), TSimd.MultiplyAdd(a, b1, c51));
            }

            T* to = tile.Result;
            StorePair<TSimd, TVector>(c00, c01, to);
            StorePair<TSimd, TVector>(c10, c11, to += step);
            StorePair<TSimd, TVector>(c20, c21, to += step);
            StorePair<TSimd, TVector>(c30, c31, to += step);
            StorePair<TSimd, TVector>(c40, c41, to += step);
            StorePair<TSimd, TVector>(c50, c51, to + step);
        }

        // Two register pairs hide the multiply-add's latency. At the right edge the second repeats the first.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private static void OneRow<TSimd, TVector>(in Tile<T> tile, nint second)
            where TSimd : ISimd<TVector, T>
            where TVector : struct
        {
            T* a = tile.Left, b = tile.Right, c = tile.Result;
            TVector c0 = default, c1 = default, c2 = default, c3 = default;
            if (tile.Accumulates)
            {
                (c0, c1) = (TSimd.Load(c), TSimd.Load(c + TSimd.Count));
                (c2, c3) = (TSimd.Load(c + second), TSimd.Load(c + second + TSimd.Count));
            }

            nint depthStep = tile.LeftDepthStep, rightStep = tile.RightStep;
            for (int k = tile.Depth; k > 0; k--, a += depthStep, b += rightStep)
            {
                TVector factor = TSimd.Broadcast(*a);
                c0 = TSimd.MultiplyAdd(factor, TSimd.Load(b), c0);
                c1 = TSimd.MultiplyAdd(factor, TSimd.Load(b + TSimd.Count), c1);
                c2 = TSimd.MultiplyAdd(factor, TSimd.Load(b + second), c2);
                c3 = TSimd.MultiplyAdd(factor, TSimd.Load(b + second + TSimd.Count), c3);
            }

            StorePair<TSimd, TVector>(c0, c1, c);
            StorePair<TSimd, TVector>(c2, c3, c + second);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void StorePair<TSimd, TVector>(TVector first, TVector second, T* destination)
            where TSimd : ISimd<TVector, T>
            where TVector : struct
        {
            TSimd.Store(first, destination);
            TSimd.Store(second, destination + TSimd.Count);
        }
    }
}
