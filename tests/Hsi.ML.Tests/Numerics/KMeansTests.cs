using CsCheck;
using Hsi.ML.Numerics;
using Hsi.ML.Tests.Support;
using static Hsi.ML.Tests.Numerics.Matrices;

namespace Hsi.ML.Tests.Numerics;

public sealed class KMeansTests
{
    [Fact]
    public void SeparateClustersAreFoundWithTheirMeans() => Gen.Select(Gen.Int[1, 6], Gen.Int[0, 9999]).ForAll(
        draw =>
        {
            (int count, Random random) = (draw.Item1, new Random(draw.Item2));
            RowMatrix<float> rows = Uniform<float>(20 * count, 7, random);
            for (int row = 0; row < rows.Rows; row++)
                rows[row, row % count] += 300;

            RowMatrix<float> centres = KMeans.Seed(rows, count, random);
            int[] clusters = KMeans.Refine(rows, centres, 20);

            Assert.Equal(count, clusters.Distinct().Count());
            Assert.All(clusters, (cluster, row) => Assert.Equal(clusters[row % count], cluster));
            foreach ((int group, int k) in Cells(count, 7))
                Assert.Equal(Sum(20, i => rows[i * count + group, k]) / 20, centres[clusters[group], k], 1e-3);
        },
        count: 30);

    [Fact]
    public void MoreCentresThanDistinctRowsStayOnTheRows()
    {
        var rows = RowMatrix<float>.FromRows([[1, 2], [1, 2], [1, 2]], 2);
        RowMatrix<float> centres = KMeans.Seed(rows, 3, new Random(1));
        KMeans.Refine(rows, centres, 5);
        Assert.All(centres.ToLists(), centre => Assert.Equal([1f, 2f], centre));
    }
}
