using System.Numerics.Tensors;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>Starting partitions for EM: nearest-mean clusters whose centres start along principal components.</summary>
internal static class PrincipalSplits
{
    private const int Iterations = 30;

    /// <summary>
    /// Partitions into 1, 2, 3, … clusters. Each splits the cluster with the most scatter along its main axis.
    /// </summary>
    public static IEnumerable<(int Count, int[] Clusters)> Of(RowMatrix<float> rows)
    {
        int[] clusters = new int[rows.Rows];
        for (int count = 1; clusters.Distinct().Count() == count; count++)
        {
            yield return (count, clusters);
            Cluster[] parts = [.. Enumerable.Range(0, count).Select(k => Cluster.Of(Members(rows, clusters, k)))];
            int widest = parts.Index().MaxBy(part => part.Item.Size * part.Item.Variance).Index;
            var centres = RowMatrix<float>.FromRows(
                [.. parts.Select((part, k) => part.Shifted(k == widest ? -1 : 0)), parts[widest].Shifted(1)],
                rows.Columns);
            clusters = KMeans.Refine(rows, centres, Iterations);
        }
    }

    public static RowMatrix<float> Members(RowMatrix<float> rows, int[] clusters, int cluster) =>
        rows.Gather([.. Enumerable.Range(0, rows.Rows).Where(row => clusters[row] == cluster)]);

    private sealed record Cluster(int Size, double[] Mean, double Variance, double[] Axis)
    {
        public static Cluster Of(RowMatrix<float> members)
        {
            double[] mean = Moments.Mean(members);
            var eigen = SymmetricEigen.Of(Moments.Covariance(members, mean));
            return new Cluster(members.Rows, mean, Math.Max(0, eigen.Values[0]), [.. eigen.Vectors[0]]);
        }

        public float[] Shifted(double deviations)
        {
            double[] centre = new double[Mean.Length];
            TensorPrimitives.MultiplyAdd(Axis, deviations * Math.Sqrt(Variance), Mean, centre);
            return Array.ConvertAll(centre, value => (float)value);
        }
    }
}
