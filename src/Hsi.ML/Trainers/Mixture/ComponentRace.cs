using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// The costs of the Gaussians that can win. A cost is a sum of squares, so a Gaussian is given up once a part of its
/// sum is too far above the best whole one, and that part stands for its cost. To find a low cost early, each row
/// starts with the Gaussian that a linear discriminant favours.
/// </summary>
internal sealed class ComponentRace
{
    /// <summary>With fewer features, there is too little to give up.</summary>
    public const int FewestFeatures = 48;

    private readonly float[] _centre, _constants;
    private readonly WhitenerPanels[] _whiteners;
    private readonly RowMatrix<float> _discriminants;

    /// <param name="components">The Gaussians.</param>
    /// <param name="centre">What is subtracted from each row.</param>
    /// <param name="constants">The cost of each Gaussian at its mean.</param>
    public ComponentRace(MixtureComponent[] components, float[] centre, float[] constants)
    {
        _centre = centre;
        _constants = constants;
        double[][] means = [.. components.Select(c => c.Mean.Select((value, i) => value - centre[i]).ToArray())];
        var pooled = new RowMatrix<double>(centre.Length, centre.Length);
        foreach (MixtureComponent component in components)
            pooled.SetToBlend(1, pooled, 1.0 / components.Length, component.CovarianceMatrix);
        _discriminants = FindDiscriminants(RowMatrix<double>.FromRows(means, centre.Length), pooled);

        RowMatrix<double> total = pooled.Clone();
        foreach (double[] mean in means)
            AddOuterProduct(total, mean, 1.0 / means.Length);
        _whiteners = [.. components.Zip(means, (component, mean) =>
        {
            RowMatrix<double> foreign = total.Clone();
            AddOuterProduct(foreign, mean, 1);
            int[] order = FeatureOrder.Find(component.CovarianceMatrix.Clone(), foreign);
            return new WhitenerPanels(component.CovarianceMatrix, mean, order);
        })];
    }

    /// <param name="maximumRows">The most rows in a block.</param>
    /// <param name="margin">How far above the lowest a cost can be and still matter.</param>
    public BlockFunction CreateFunction(int maximumRows, float margin) => new Runner(this, maximumRows, margin).Run;

    // Column k gives half the squared distance to mean k under the average covariance, less a term that all share.
    private static RowMatrix<float> FindDiscriminants(RowMatrix<double> means, RowMatrix<double> pooled)
    {
        int size = means.Columns;
        var whitener = new RowMatrix<double>(size, size);
        Cholesky.Whiten(pooled, whitener);
        RowMatrix<double> whitened = MatrixProduct.Multiply(means, whitener.Transpose());
        RowMatrix<double> slopes = MatrixProduct.Multiply(whitened, whitener);
        var discriminants = new RowMatrix<float>(1 + size, means.Rows);
        for (int k = 0; k < means.Rows; k++)
        {
            discriminants[0, k] = (float)TensorPrimitives.SumOfSquares<double>(whitened[k]) / 2;
            for (int i = 0; i < size; i++)
                discriminants[1 + i, k] = (float)-slopes[k, i];
        }

        return discriminants;
    }

    private static void AddOuterProduct(RowMatrix<double> sum, double[] vector, double weight)
    {
        for (int i = 0; i < vector.Length; i++)
            TensorPrimitives.MultiplyAdd<double>(vector, weight * vector[i], sum[i], sum[i]);
    }

    private sealed class Runner(ComponentRace race, int maximumRows, float margin)
    {
        private readonly RowMatrix<float> _centred = new(maximumRows, 1 + race._centre.Length);
        private readonly int[] _favourites = new int[maximumRows], _rows = new int[maximumRows];
        private readonly float[] _sums = new float[maximumRows], _limits = new float[maximumRows];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(RowMatrix<float> input, RowMatrix<float> costs)
        {
            for (int row = 0; row < input.Rows; row++)
            {
                _centred[row, 0] = 1;
                TensorPrimitives.Subtract(input[row], race._centre, _centred[row][1..]);
            }

            MatrixProduct.Multiply(_centred.Take(input.Rows), race._discriminants, costs);
            for (int row = 0; row < input.Rows; row++)
                _favourites[row] = Vectors.IndexOfMin(costs[row]);

            Array.Fill(_limits, float.PositiveInfinity);
            for (int k = 0; k < costs.Columns; k++)
                Measure(k, asFavourite: true, costs);
            for (int k = 0; k < costs.Columns; k++)
                Measure(k, asFavourite: false, costs);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Measure(int component, bool asFavourite, RowMatrix<float> costs)
        {
            int count = 0;
            for (int row = 0; row < costs.Rows; row++)
            {
                if ((_favourites[row] == component) == asFavourite)
                    _rows[count++] = row;
            }

            Span<int> rows = _rows.AsSpan(0, count);
            foreach (int row in rows)
                _sums[row] = race._constants[component];
            race._whiteners[component].AddHalfSquares(_centred, rows, _sums, _limits);
            foreach (int row in rows)
            {
                costs[row, component] = _sums[row];
                _limits[row] = float.MinNative(_limits[row], _sums[row] + margin);
            }
        }
    }
}
