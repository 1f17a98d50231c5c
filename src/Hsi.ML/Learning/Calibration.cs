using System.Numerics.Tensors;

namespace Hsi.ML.Learning;

/// <summary>Turns costs into probabilities, softmax(−sharpness · cost), and decides on rejection.</summary>
/// <param name="Sharpness">The factor on the costs.</param>
/// <param name="NoveltyLimit">A row whose novelty exceeds this is left unclassified.</param>
internal sealed record Calibration(float Sharpness, float NoveltyLimit)
{
    public static Calibration Load(ModelReader reader)
    {
        var calibration = new Calibration((float)reader.ReadDouble(), (float)reader.ReadDouble());
        ModelReader.Check(calibration.Sharpness is > 0 and < float.PositiveInfinity);
        return calibration;
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(Sharpness);
        writer.Write(NoveltyLimit);
    }

    /// <summary>Fails when the costs have overflowed.</summary>
    public bool TryScore(ReadOnlySpan<float> costs, float lowest, Span<float> scores)
    {
        TensorPrimitives.Subtract(costs, lowest, scores);
        TensorPrimitives.Multiply(scores, -Sharpness, scores);

        // Below this exponent the exponential takes a slow scalar path and its results are subnormal.
        TensorPrimitives.Max(scores, -80, scores);
        TensorPrimitives.Exp(scores, scores);
        float sum = TensorPrimitives.Sum(scores);
        TensorPrimitives.Multiply(scores, 1 / sum, scores);
        return float.IsFinite(sum);
    }
}
