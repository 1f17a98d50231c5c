using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Learning;

/// <summary>The rows that a stage is fitted to. Rows with a missing label or value are left out and counted.</summary>
internal interface ITrainingData
{
    /// <summary>The name of the column of features, for messages.</summary>
    string ColumnName { get; }

    Bands Bands { get; }

    /// <summary>Reads every labelled row, or a uniform sample of each class that has more than so many.</summary>
    TrainingSet ReadLabeled(string labelColumnName, FitContext context, int maximumPerClass = int.MaxValue);

    /// <summary>Reads every row, or a uniform sample when there are more than so many.</summary>
    RowMatrix<float> ReadSample(int maximumRows, FitContext context);

    /// <summary>The number of rows, finite or not, or the limit if there are more.</summary>
    int CountRows(int limit, FitContext context);

    /// <summary>Shows every finite row once, and returns their number.</summary>
    long Stream(FitContext context, Action<ReadOnlySpan<float>> visit);

    /// <summary>Shows every finite row once, in chunks whose memory is used again.</summary>
    void StreamChunks(int chunkRows, FitContext context, Action<RowMatrix<float>> visit);
}
