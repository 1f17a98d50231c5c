using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// The weighted sum of kernels for each class. Distance, kernel and sum are taken a tile of centres at a time, so the
/// kernel values never leave the cache.
/// </summary>
internal sealed class KernelExpansion(RowMatrix<float> centres, RowMatrix<float> weights)
{
    private readonly CentreTile[] _tiles = CentreTile.Split(centres, Enumerable.Range(0, centres.Rows));

    /// <summary>
    /// Makes the function from points to each class's sum, then the least squared distance to a centre.
    /// </summary>
    public BlockFunction CreateFunction(int maximumRows)
    {
        var whole = new RowMatrix<float>(maximumRows, _tiles[0].Count);
        var last = new RowMatrix<float>(maximumRows, _tiles[^1].Count);
        var allSums = new RowMatrix<float>(maximumRows, weights.Columns);
        float[] nearest = new float[maximumRows];
        return (points, output) =>
        {
            RowMatrix<float> sums = allSums.Take(points.Rows);
            sums.Storage.Clear();
            Array.Fill(nearest, float.PositiveInfinity);
            for (int tile = 0; tile < _tiles.Length; tile++)
            {
                RowMatrix<float> kernel = (tile == _tiles.Length - 1 ? last : whole).Take(points.Rows);
                _tiles[tile].Evaluate(points, kernel, nearest);
                MatrixProduct.Add(kernel, weights.Slice(tile * TiledCholesky.TileSize, kernel.Columns), sums);
            }

            for (int row = 0; row < points.Rows; row++)
            {
                sums[row].CopyTo(output[row]);
                output[row, weights.Columns] = nearest[row];
            }
        };
    }
}
