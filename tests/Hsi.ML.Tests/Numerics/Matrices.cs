using System.Numerics;
using Hsi.ML.Numerics;

namespace Hsi.ML.Tests.Numerics;

internal static class Matrices
{
    public static RowMatrix<T> Uniform<T>(int rows, int columns, Random random, double centre = 0)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var matrix = new RowMatrix<T>(rows, columns);
        foreach ((int row, int column) in Cells(rows, columns))
            matrix[row, column] = T.CreateChecked(centre + 2 * random.NextDouble() - 1);
        return matrix;
    }

    public static IEnumerable<(int Row, int Column)> Cells(int rows, int columns) =>
        Enumerable.Range(0, rows * columns).Select(cell => Math.DivRem(cell, columns));

    public static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    /// <summary>Random orthonormal rows, by plain Gram–Schmidt. A large centre makes the first nearly flat.</summary>
    public static RowMatrix<double> Orthonormal(int rows, int columns, Random random, double firstCentre = 0)
    {
        RowMatrix<double> basis = Uniform<double>(rows, columns, random);
        Uniform<double>(1, columns, random, firstCentre)[0].CopyTo(basis[0]);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double dot = Sum(columns, k => basis[i, k] * basis[j, k]);
                for (int k = 0; k < columns; k++)
                    basis[i, k] = j < i ? basis[i, k] - dot * basis[j, k] : basis[i, k] / Math.Sqrt(dot);
            }
        }

        return basis;
    }
}
