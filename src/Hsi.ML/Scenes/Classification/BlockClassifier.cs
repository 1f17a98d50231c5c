using System.Numerics.Tensors;
using Hsi.ML.Evaluation;

namespace Hsi.ML.Scenes.Classification;

/// <summary>Turns blocks of a scene into class ids, for one thread.</summary>
internal sealed class BlockClassifier(Scene scene, SceneModel model, int[] idsBySlot) : IDisposable
{
    private readonly IPixelScorer _scorer = model.CreateScorer();
    private readonly SceneReader _reader = scene.OpenReader();
    private readonly int _bands = scene.UsedBands.Count;
    private readonly int[] _ids = new int[scene.LinesPerBlock * scene.Samples];
    private readonly int[] _positions = new int[scene.LinesPerBlock * scene.Samples];
    private readonly float[] _scores = new float[checked(scene.LinesPerBlock * scene.Samples * model.ClassCount)];

    /// <summary>Returns the block's ids in a buffer that the next call reuses.</summary>
    public ReadOnlySpan<int> Classify(int block)
    {
        ArraySegment<float> pixels = _reader.ReadBlock(block);
        Span<int> ids = _ids.AsSpan(0, pixels.Count / _bands);
        ids.Clear();

        int count = MoveCompletePixelsToFront(pixels);
        int classes = model.ClassCount;
        if (count > 0)
            _scorer.Score(pixels.AsMemory(0, count * _bands), count, _scores.AsSpan(0, count * classes));
        for (int i = 0; i < count; i++)
        {
            if (ScoreVector.PredictSlot(_scores.AsSpan(i * classes, classes)) is int slot)
                ids[_positions[i]] = idsBySlot[slot];
        }

        return ids;
    }

    public void Dispose()
    {
        _reader.Dispose();
        _scorer.Dispose();
    }

    // Some models, trees among them, give a confident class for NaN, so such pixels never reach the model.
    private int MoveCompletePixelsToFront(Span<float> pixels)
    {
        int count = 0;
        for (int position = 0; position * _bands < pixels.Length; position++)
        {
            Span<float> pixel = pixels.Slice(position * _bands, _bands);
            if (!IsComplete(pixel))
                continue;
            if (count != position)
                pixel.CopyTo(pixels[(count * _bands)..]);
            _positions[count++] = position;
        }

        return count;
    }

    // A finite sum is the quick proof; only an overflow needs a look at each value.
    private static bool IsComplete(ReadOnlySpan<float> pixel) =>
        float.IsFinite(TensorPrimitives.Sum(pixel)) || TensorPrimitives.IsFiniteAll(pixel);
}
