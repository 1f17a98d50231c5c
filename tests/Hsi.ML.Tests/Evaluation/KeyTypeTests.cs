using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Evaluation;

public sealed class KeyTypeTests
{
    [Fact]
    public void EveryKeyTypeIsAssessed()
    {
        // LoadFromEnumerable counts keys from 0.
        Assert.Equal(0.75, Assess<byte>(0, 1, 1, 0));
        Assert.Equal(0.75, Assess<ushort>(0, 1, 1, 0));
        Assert.Equal(0.75, Assess<uint>(0, 1, 1, 0));
        Assert.Equal(0.75, Assess<ulong>(0, 1, 1, 0));
    }

    private static double Assess<TKey>(params TKey[] keys)
    {
        var ml = new MLContext(seed: 1);
        IDataView rows = ml.Data.LoadFromEnumerable(
            keys.Select((key, row) => new Scored<TKey> { Label = key, Score = row == 0 ? [1, 0] : [0, 1] }));
        return ml.MulticlassClassification.AssessAccuracy(rows).OverallAccuracy;
    }

    private sealed class Scored<TKey>
    {
        [KeyType(2)]
        public required TKey Label { get; set; }

        [VectorType(2)]
        public required float[] Score { get; set; }
    }
}
