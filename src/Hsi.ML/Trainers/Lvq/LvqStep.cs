using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Hsi.ML.Numerics;

namespace Hsi.ML.Trainers;

/// <summary>
/// One step of gradient descent on f(μ), with μ = (dJ − dK) / (dJ + dK) and f the sigmoid of τμ.
/// </summary>
internal static class LvqStep
{
    /// <summary>
    /// The factors f′·dK/(dJ + dK)² and f′·dJ/(dJ + dK)² of the own and the rival prototype's terms.
    /// As in the paper f′ = f(1 − f), which leaves τ to the learning rates.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (float Own, float Rival) Factors(float ownDistance, float rivalDistance, float tau)
    {
        float sum = ownDistance + rivalDistance;
        if (sum < 1e-15f)
            return (0, 0);
        float decay = MathF.Exp(-tau * MathF.Abs(ownDistance - rivalDistance) / sum);
        float slope = decay / ((1 + decay) * (1 + decay) * sum * sum);
        return (slope * rivalDistance, slope * ownDistance);
    }

    /// <summary>
    /// The factors under which <see cref="Apply"/>, given equal relevances, makes a step of LVQ2.1: both prototypes
    /// move by their rate if the sample is in the window (equation 12), and otherwise stay.
    /// </summary>
    public static (float Own, float Rival) WindowFactors(
        float ownDistance, float rivalDistance, float window, int featureCount)
    {
        float least = (1 - window) / (1 + window);
        bool inside = Math.Min(ownDistance, rivalDistance) > least * least * Math.Max(ownDistance, rivalDistance);
        float factor = inside ? featureCount / 4f : 0;
        return (factor, factor);
    }

    /// <summary>
    /// Moves both prototypes and the relevances, all from their values before the step (Mendenhall and Merényi,
    /// 2008, equations 9 to 11, with the differences in 11 squared). The relevances are clipped at zero and sum to one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(
        in RowMatrix<float> sample,
        in RowMatrix<float> own,
        in RowMatrix<float> rival,
        in RowMatrix<float> relevances,
        (float Own, float Rival) factors,
        (float Own, float Rival, float Relevance) rates,
        float sparsity = 0)
    {
        int count = (sample.Columns + Vector<float>.Count - 1) / Vector<float>.Count;
        Span<Vector<float>> x = Lanes(sample, count), wJ = Lanes(own, count), wK = Lanes(rival, count);
        Span<Vector<float>> lambda = Lanes(relevances, count);
        Vector<float> pull = new(4 * rates.Own * factors.Own), push = new(4 * rates.Rival * factors.Rival);
        Vector<float> lower = new(-2 * rates.Relevance * factors.Own), raise = new(2 * rates.Relevance * factors.Rival);
        Vector<float> total = default, toll = new(sparsity * rates.Relevance);
        for (int i = 0; i < x.Length; i++)
        {
            Vector<float> near = wJ[i], far = wK[i], weight = lambda[i];
            Vector<float> toOwn = x[i] - near, toRival = x[i] - far;

            // A step that would carry a prototype past the sample is cut short there.
            Vector<float> ownShare = Vector.MinNative(pull * weight, Vector<float>.One);
            Vector<float> rivalShare = Vector.MinNative(push * weight, Vector<float>.One);
            wJ[i] = Vector.MultiplyAddEstimate(ownShare, toOwn, near);
            wK[i] = far - rivalShare * toRival;
            weight = Vector.MultiplyAddEstimate(lower * toOwn, toOwn, weight - toll);
            weight = Vector.MultiplyAddEstimate(raise * toRival, toRival, weight);
            weight = Vector.MaxNative(weight, Vector<float>.Zero);
            lambda[i] = weight;
            total += weight;
        }

        if (rates.Relevance == 0 && float.IsFinite(factors.Own + factors.Rival))
            return;
        float sum = Vector.Sum(total);
        if (sum is > 1e-30f and < float.PositiveInfinity)
        {
            var scale = new Vector<float>(1 / sum);
            for (int i = 0; i < lambda.Length; i++)
                lambda[i] *= scale;
        }
        else
        {
            relevances[0].Fill(1f / relevances.Columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<float>> Lanes(in RowMatrix<float> row, int count) =>
        MemoryMarshal.Cast<float, Vector<float>>(row.Storage)[..count];
}
