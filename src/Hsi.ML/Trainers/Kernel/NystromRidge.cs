using System.Numerics.Tensors;
using Hsi.ML.Learning;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// Some rows are centres: the weights are (CᵀC + λK)⁻¹ CᵀY, where C is the kernel between all rows and the centres.
/// The rows of C and Y are scaled by the roots of their example weights.
/// Half of the centres are drawn at random, and the rest in two rounds from the rows that are fitted worst.
/// </summary>
/// <remarks>C is never held whole, and a round computes only the part of CᵀC that its centres add.</remarks>
internal sealed class NystromRidge : RidgeFit
{
    private const int ChunkRows = 512;

    private readonly KernelPoints _points;
    private readonly double _ridge;
    private readonly List<RowMatrix<float>> _centresOfTile = [];
    private readonly List<RowMatrix<double>[]> _gram = [];
    private readonly List<RowMatrix<double>> _targets = [];

    public NystromRidge(KernelPoints points, TrainingSet rows, double ridge, int centreCount, FitContext context)
        : base(rows)
    {
        _points = points;
        _ridge = ridge;
        var random = new Random(context.Seed);

        // Near centres would get large weights of opposite sign, whose sum single precision cannot score.
        double jitter = Math.Max(1e-6, 1e-10 * points.Count) * RowWeights.Mean;
        int quarter = centreCount / 4;
        int[] rounds = [centreCount - 2 * quarter, quarter, quarter];
        foreach (int count in rounds.Where(count => count > 0))
        {
            double share = (Math.Pow(Centres.Count + count, 2) - Math.Pow(Centres.Count, 2)) / Math.Pow(centreCount, 2);
            int known = Tiles.Count;
            AddCentres(Draw(count, random, context.Part(0.05 * share)));
            Accumulate(known, context.Part(0.85 * share));
            jitter = ExtendFactor(jitter, context.Part(0.1 * share));
            Weights = Factor.Solve(_targets.Select(targets => targets.Transpose()));
        }
    }

    // A row's left-out residual is its residual over one minus its leverage.
    public override double[][] LeaveOut(int[] leftOut, FitContext context)
    {
        double[][] LeaveOutChunk(int[] rows, FitContext _)
        {
            var chunk = new CentreTile(_points.Gather(rows));
            RowMatrix<double>[] kernel = [.. _centresOfTile.Select(centres => chunk.Evaluate(centres))];
            var fitted = new RowMatrix<double>(rows.Length, ClassCount);
            for (int tile = 0; tile < kernel.Length; tile++)
                MatrixProduct.AddTransposed(kernel[tile], Weights[tile], fitted);

            double[] leverages = Factor.QuadraticForms(kernel);
            return [.. rows.Select((row, i) => Enumerable.Range(0, ClassCount).Select(label =>
            {
                double target = label == Labels[row] ? 1 : 0;
                return target - (target - fitted[i, label]) / Math.Max(1 - RowWeights[row] * leverages[i], 1e-6);
            }).ToArray())];
        }

        return [.. context.Map([.. leftOut.Chunk(TiledCholesky.TileSize)], LeaveOutChunk).SelectMany(rows => rows)];
    }

    protected override RowMatrix<double>[] ColumnOf(int tile) => [.. _gram[tile].Select((gram, i) =>
    {
        RowMatrix<double> sum = Tiles[tile].Evaluate(_centresOfTile[i]);
        sum.SetToBlend(_ridge, sum, 1, gram);
        return sum;
    })];

    private void AddCentres(int[] rows)
    {
        Centres.AddRange(rows);
        foreach (int[] chunk in rows.Chunk(TiledCholesky.TileSize))
        {
            _centresOfTile.Add(_points.Gather(chunk));
            Tiles.Add(new CentreTile(_centresOfTile[^1]));
            _gram.Add([.. Tiles.Select(tile => new RowMatrix<double>(tile.Count, chunk.Length))]);
            _targets.Add(new RowMatrix<double>(ClassCount, chunk.Length));
        }
    }

    // The least of exponential draws over their weights are a weighted sample without replacement.
    private int[] Draw(int count, Random random, FitContext context)
    {
        float[] weights = Centres.Count == 0 ? [.. Labels.Select(_ => 1f)] : SquaredResiduals(context);
        double[] keys =
            [.. weights.Select((need, row) => -Math.Log(1 - random.NextDouble()) / (need + 1e-12) / RowWeights[row])];
        foreach (int centre in Centres)
            keys[centre] = double.PositiveInfinity;
        return [.. Enumerable.Range(0, keys.Length).OrderBy(row => keys[row]).Take(count)];
    }

    private float[] SquaredResiduals(FitContext context)
    {
        var expansion = new KernelExpansion(_points.Gather([.. Centres]), JoinWeights());
        float[] residuals = new float[_points.Count];
        int jobs = Math.Min(context.Threads, _points.Count);
        context.For(jobs, job =>
        {
            Func<int, int, RowMatrix<float>> read = _points.CreateReader(Blocks.Rows);
            BlockFunction score = expansion.CreateFunction(Blocks.Rows);
            var outputs = new RowMatrix<float>(Blocks.Rows, ClassCount + 1);
            for (int first = job * Blocks.Rows; first < _points.Count; first += jobs * Blocks.Rows)
            {
                context.ThrowIfCancelled();
                int count = Math.Min(Blocks.Rows, _points.Count - first);
                score(read(first, count), outputs.Take(count));
                for (int row = 0; row < count; row++)
                {
                    outputs[row, Labels[first + row]] -= 1;
                    residuals[first + row] = TensorPrimitives.SumOfSquares(outputs[row][..ClassCount]);
                }
            }
        });
        context.Report(1);
        return residuals;
    }

    // Each tile has its own sum and takes the rows in order, so threads cannot change it.
    private void Accumulate(int knownTiles, FitContext context)
    {
        RowMatrix<float>[] singles = [.. Tiles.Select(tile => new RowMatrix<float>(ChunkRows, tile.Count))];
        RowMatrix<double>[] kernel = [.. Tiles.Select(tile => new RowMatrix<double>(ChunkRows, tile.Count))];
        (int Row, int Column)[] added =
        [
            .. from column in Enumerable.Range(knownTiles, Tiles.Count - knownTiles)
               from row in Enumerable.Range(0, column + 1)
               select (row, column),
        ];
        Func<int, int, RowMatrix<float>> read = _points.CreateReader(ChunkRows);
        for (int first = 0; first < _points.Count; first += ChunkRows)
        {
            context.Report((double)first / _points.Count);
            int count = Math.Min(ChunkRows, _points.Count - first);
            RowMatrix<float> chunk = read(first, count);
            context.For(Tiles.Count, tile =>
            {
                Tiles[tile].Evaluate(chunk, singles[tile].Take(count));
                for (int row = 0; row < count; row++)
                {
                    TensorPrimitives.ConvertTruncating<float, double>(singles[tile][row], kernel[tile][row]);
                    Span<double> target = _targets[tile][Labels[first + row]];
                    double weight = RowWeights[first + row];
                    if (tile >= knownTiles)
                        TensorPrimitives.MultiplyAdd(kernel[tile][row], weight, target, target);
                    if (weight != 1)
                        TensorPrimitives.Multiply(kernel[tile][row], Math.Sqrt(weight), kernel[tile][row]);
                }
            });
            context.For(added.Length, job =>
            {
                (int row, int column) = added[job];
                RowMatrix<double> left = kernel[row].Take(count);
                if (row == column)
                    MatrixProduct.AddSymmetric(left, left, _gram[row][row]);
                else
                    MatrixProduct.AddTransposed(left, kernel[column].Take(count), _gram[column][row]);
            });
        }

        context.Report(1);
    }
}
