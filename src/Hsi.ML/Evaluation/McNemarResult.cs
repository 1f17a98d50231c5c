using MathNet.Numerics;

namespace Hsi.ML.Evaluation;

/// <summary>McNemar's test of two models on the same rows. The counts of disjoint folds may be added.</summary>
/// <param name="OnlyFirstRight">The number of rows that the first model got right and the second wrong.</param>
/// <param name="OnlySecondRight">The number of rows that the second model got right and the first wrong.</param>
public sealed record McNemarResult(long OnlyFirstRight, long OnlySecondRight)
{
    /// <summary>The exact two-sided binomial probability of counts this uneven, were both models as good.</summary>
    /// <remarks>It assumes independent rows. Neighbouring pixels are not, so on a scene it errs low.</remarks>
    public double PValue
    {
        get
        {
            long fewer = Math.Min(OnlyFirstRight, OnlySecondRight), more = Math.Max(OnlyFirstRight, OnlySecondRight);

            // The binomial's lower tail is a regularised incomplete beta function.
            return fewer == more ? 1 : Math.Min(1, 2 * SpecialFunctions.BetaRegularized(more, fewer + 1, 0.5));
        }
    }
}
