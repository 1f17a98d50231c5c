using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>
/// The factor U of a large positive definite matrix UᵀU, held in tiles that fit the cache. It grows by one column of
/// tiles at a time, so a matrix that gains rows and columns is not factored again.
/// </summary>
/// <remarks>A right-hand side is a list of tiles too, one above the other.</remarks>
internal sealed class TiledCholesky
{
    /// <summary>A whole number of the product's rows and of its register pairs.</summary>
    public const int TileSize = 192;

    // Each column's tiles above the diagonal, negated, since the products only add.
    private readonly List<RowMatrix<double>[]> _negated = [];

    // The inverse of each diagonal tile of Uᵀ.
    private readonly List<RowMatrix<double>> _inverses = [];

    public int TileCount => _inverses.Count;

    /// <summary>Takes the next column's tiles, down to the diagonal, and overwrites them.</summary>
    /// <returns>False, with nothing added, if the matrix would not be positive definite.</returns>
    public bool TryExtend(RowMatrix<double>[] column)
    {
        RowMatrix<double> diagonal = column[^1];
        RowMatrix<double>[] above = SolveLower(column[..^1]);
        for (int tile = 0; tile < above.Length; tile++)
        {
            TensorPrimitives.Negate(above[tile].Storage, column[tile].Storage);
            MatrixProduct.AddTransposed(column[tile], above[tile], diagonal);
        }

        var inverse = new RowMatrix<double>(diagonal.Rows, diagonal.Rows);
        if (!double.IsFinite(Cholesky.Whiten(diagonal, inverse)))
            return false;

        _negated.Add(column[..^1]);
        _inverses.Add(inverse);
        return true;
    }

    /// <summary>Returns Z with UᵀZ = B, and overwrites B.</summary>
    /// <param name="right">The tiles of B.</param>
    /// <param name="first">The tiles before this one are zero, and are neither read nor returned.</param>
    public RowMatrix<double>[] SolveLower(RowMatrix<double>[] right, int first = 0)
    {
        var solved = new RowMatrix<double>[right.Length];
        for (int tile = first; tile < right.Length; tile++)
        {
            for (int earlier = first; earlier < tile; earlier++)
                MatrixProduct.AddTransposed(_negated[tile][earlier], solved[earlier], right[tile]);
            solved[tile] = MatrixProduct.Multiply(_inverses[tile], right[tile]);
        }

        return solved[first..];
    }

    /// <summary>Returns X with UᵀU X = B.</summary>
    public RowMatrix<double>[] Solve(IEnumerable<RowMatrix<double>> right)
    {
        RowMatrix<double>[] rest = SolveLower([.. right.Select(tile => tile.Clone())]);
        var solved = new RowMatrix<double>[rest.Length];
        for (int tile = rest.Length - 1; tile >= 0; tile--)
        {
            for (int later = tile + 1; later < rest.Length; later++)
                MatrixProduct.Add(_negated[later][tile], solved[later], rest[tile]);
            solved[tile] = new RowMatrix<double>(rest[tile].Rows, rest[tile].Columns);
            MatrixProduct.AddTransposed(_inverses[tile], rest[tile], solved[tile]);
        }

        return solved;
    }

    /// <summary>Returns bᵀ(UᵀU)⁻¹b for each column b of B, and overwrites B.</summary>
    /// <inheritdoc cref="SolveLower" path="/param"/>
    public double[] QuadraticForms(RowMatrix<double>[] right, int first = 0)
    {
        double[] sums = new double[right[first].Columns];
        foreach (RowMatrix<double> tile in SolveLower(right, first))
        {
            for (int row = 0; row < tile.Rows; row++)
                TensorPrimitives.MultiplyAdd<double>(tile[row], tile[row], sums, sums);
        }

        return sums;
    }
}
