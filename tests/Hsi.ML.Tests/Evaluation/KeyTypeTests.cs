using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Evaluation;

public sealed class KeyTypeTests
{
    [Theory]
    [InlineData(DataKind.Byte, typeof(byte))]
    [InlineData(DataKind.UInt16, typeof(ushort))]
    [InlineData(DataKind.UInt32, typeof(uint))]
    [InlineData(DataKind.UInt64, typeof(ulong))]
    public void EveryKeyTypeIsAssessed(DataKind kind, Type keyType)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["scored.csv"], "0,1,0\n1,0,1\n1,0,1\n0,0,1\n");
        var ml = new MLContext(seed: 1);
        TextLoader.Column[] columns =
        [
            new("Label", kind, [new TextLoader.Range(0)], new KeyCount(2)),
            new("Score", DataKind.Single, 1, 2),
        ];
        IDataView rows = ml.Data.LoadFromTextFile(folder["scored.csv"], columns, separatorChar: ',');

        Assert.Equal(keyType, rows.Schema["Label"].Type.RawType);
        Assert.Equal(0.75, ml.MulticlassClassification.AssessAccuracy(rows).OverallAccuracy);
    }
}
