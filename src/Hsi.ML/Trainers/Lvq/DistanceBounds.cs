using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// Lower bounds on the distances from a sample to all prototypes: the sum over a few leading features alone. It keeps
/// a copy of those features with the prototypes across the lanes, small enough to stay in the first-level cache.
/// </summary>
internal sealed unsafe class DistanceBounds
{
    private const int VectorsPerBlock = 4;

    private readonly RowMatrix<float> _prototypes;
    private readonly RowMatrix<float> _relevances;
    private readonly RowMatrix<float> _leading;
    private readonly RowMatrix<float> _bounds;
    private readonly RowMatrix<float> _ranks;
    private readonly int[] _features;

    public DistanceBounds(RowMatrix<float> prototypes, RowMatrix<float> relevances)
    {
        _prototypes = prototypes;
        _relevances = relevances;
        int block = VectorsPerBlock * Vector<float>.Count;
        int columns = (prototypes.Rows + block - 1) / block * block;
        _leading = new RowMatrix<float>(prototypes.Columns, columns);
        _bounds = new RowMatrix<float>(1, columns);
        _ranks = new RowMatrix<float>(1, prototypes.Columns);
        _features = new int[prototypes.Columns];
    }

    /// <summary>How many features the bounds sum over.</summary>
    public int FeatureCount { get; private set; }

    /// <summary>How many bounds are computed: one for each prototype, and meaningless ones to fill the lanes.</summary>
    public int PaddedCount => _bounds.Columns;

    /// <summary>Takes the features that add most to the distances between the prototypes as they now are.</summary>
    public void ChooseFeatures(int count)
    {
        Rank();
        FeatureCount = count;
        for (int prototype = 0; prototype < _prototypes.Rows; prototype++)
            Follow(prototype);
    }

    /// <summary>Takes note that a prototype has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(int prototype)
    {
        nint stride = _leading.Stride;
        fixed (float* source = _prototypes[prototype], leading = _leading.Storage)
        {
            float* target = leading + prototype;
            foreach (int feature in _features.AsSpan(0, FeatureCount))
            {
                *target = source[feature];
                target += stride;
            }
        }
    }

    /// <summary>The bounds for a sample, which the caller may overwrite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<float> Compute(ReadOnlySpan<float> sample)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sample.Length, _features.Length, nameof(sample));
        Span<float> bounds = _bounds[0];
        ReadOnlySpan<int> features = _features.AsSpan(0, FeatureCount);
        nint stride = _leading.Stride, width = Vector<float>.Count;
        fixed (float* x = sample, lambda = _relevances.Storage, leading = _leading.Storage, result = bounds)
        {
            for (nint first = 0; first < bounds.Length; first += VectorsPerBlock * width)
            {
                Vector<float> s0 = default, s1 = default, s2 = default, s3 = default;
                var w = (Vector<float>*)(leading + first);
                foreach (int feature in features)
                {
                    Vector<float> value = new(x[feature]), weight = new(lambda[feature]);
                    s0 = Add(s0, value - w[0], weight);
                    s1 = Add(s1, value - w[1], weight);
                    s2 = Add(s2, value - w[2], weight);
                    s3 = Add(s3, value - w[3], weight);
                    w = (Vector<float>*)((float*)w + stride);
                }

                var sums = (Vector<float>*)(result + first);
                sums[0] = s0;
                sums[1] = s1;
                sums[2] = s2;
                sums[3] = s3;
            }
        }

        return bounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Add(Vector<float> sum, Vector<float> difference, Vector<float> weight) =>
        Vector.MultiplyAddEstimate(difference * weight, difference, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Lanes(RowMatrix<float> matrix, int row) =>
        MemoryMarshal.Cast<float, Vector<float>>(matrix.Slice(row, 1).Storage);

    // Orders the features by what they add to the distances between prototypes that follow one another. Most such
    // pairs are of one class, so they show what tells near prototypes apart.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank()
    {
        Span<Vector<float>> ranks = Lanes(_ranks, 0), weights = Lanes(_relevances, 0);
        ranks.Clear();
        for (int prototype = 1; prototype < _prototypes.Rows; prototype++)
        {
            Span<Vector<float>> previous = Lanes(_prototypes, prototype - 1), next = Lanes(_prototypes, prototype);
            for (int i = 0; i < ranks.Length; i++)
                ranks[i] = Add(ranks[i], next[i] - previous[i], weights[i]);
        }

        for (int feature = 0; feature < _features.Length; feature++)
            _features[feature] = feature;
        _ranks[0].Sort(_features.AsSpan());
        Array.Reverse(_features);
    }
}
