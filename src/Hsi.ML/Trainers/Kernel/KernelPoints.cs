using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// Training rows as points of the kernel's space. They are placed when asked for, which costs little beside the
/// kernel and saves a second copy of the rows.
/// </summary>
internal sealed class KernelPoints(KernelSpace space, FeatureRows rows)
{
    public int Count => rows.Rows;

    public RowMatrix<float> Gather(int[] chosen) => space.Place(rows.Subset(chosen));

    /// <summary>Makes a function, for one thread, that places a run of rows, in memory that it uses again.</summary>
    public Func<int, int, RowMatrix<float>> CreateReader(int maximumRows)
    {
        BlockFunction place = space.CreateFunction(maximumRows);
        var features = new RowMatrix<float>(maximumRows, space.Size);
        var points = new RowMatrix<float>(maximumRows, space.Size + CentreTile.ExtraColumns);
        return (first, count) =>
        {
            rows.CopyTo(first, features.Take(count));
            place(features.Take(count), points.Take(count));
            return points.Take(count);
        };
    }
}
