using Hsi.ML.Learning;

namespace Hsi.ML;

/// <summary>Finite feature rows with their classes, which are numbered from 0. A class may have no rows.</summary>
public sealed class LabeledRows
{
    private readonly TrainingSet _rows;

    internal LabeledRows(TrainingSet rows) => _rows = rows;

    /// <summary>The number of rows.</summary>
    public int Count => _rows.Count;

    /// <summary>The number of values in a row.</summary>
    public int FeatureCount => _rows.FeatureCount;

    /// <summary>The number of classes, with any that have no rows.</summary>
    public int ClassCount => _rows.ClassCount;

    /// <summary>The values of a row.</summary>
    /// <param name="row">The 0-based row.</param>
    public ReadOnlySpan<float> GetFeatures(int row) => _rows.Features[row];

    /// <summary>The class of a row.</summary>
    /// <param name="row">The 0-based row.</param>
    public int GetClass(int row) => _rows.Labels[row];

    /// <summary>
    /// The weight of a row, which is positive. It is 1 unless <see cref="TrainerOptions.ExampleWeightColumnName"/> or
    /// <see cref="TrainerOptions.Balance"/> is set.
    /// </summary>
    /// <param name="row">The 0-based row.</param>
    public double GetWeight(int row) => _rows.Weights[row];
}
