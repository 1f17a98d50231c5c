using System.Globalization;
using Hsi.ML.Evaluation;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML;

/// <summary>Assesses the accuracy of multiclass predictions.</summary>
public static class AccuracyCatalog
{
    // The floor that ML.NET's own evaluator uses, so that the two losses agree.
    private const double SmallestProbability = 1e-15;

    /// <summary>Computes overall, average and per-class accuracy, kappa and the confusion counts.</summary>
    /// <remarks>
    /// The prediction is the first largest score. Unlike <c>Evaluate</c>, this skips no row: one with a non-finite
    /// score, or with a label that training never saw, is an error and is counted.
    /// </remarks>
    /// <param name="catalog">The multiclass catalog.</param>
    /// <param name="scored">Labelled data that a model has transformed.</param>
    /// <param name="labelColumnName">The key column with the true classes.</param>
    /// <param name="scoreColumnName">The float vector column with one score per class.</param>
    public static AccuracyAssessment AssessAccuracy(
        this MulticlassClassificationCatalog catalog,
        IDataView scored,
        string labelColumnName = "Label",
        string scoreColumnName = "Score")
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(scored);
        DataViewSchema.Column label = ColumnText.FindColumn(scored.Schema, labelColumnName);
        DataViewSchema.Column score = ColumnText.FindColumn(scored.Schema, scoreColumnName);
        (string[] labels, int[] slotsByKey) = MatchKeysToSlots(label, score);

        int none = labels.Length;
        long[][] counts = [.. Enumerable.Range(0, none + 1).Select(_ => new long[none + 1])];
        (double loss, long lossRows) = (0, 0);
        float[] scores = new float[labels.Length];
        (uint key, VBuffer<float> buffer) = (0, default);

        using DataViewRowCursor cursor = scored.GetRowCursor([label, score]);
        ValueGetter<uint> getKey = cursor.GetGetter<uint>(label);
        ValueGetter<VBuffer<float>> getScores = cursor.GetGetter<VBuffer<float>>(score);
        while (cursor.MoveNext())
        {
            getKey(ref key);
            getScores(ref buffer);
            buffer.CopyTo(scores);
            int truth = key < slotsByKey.Length ? slotsByKey[key] : none;
            int prediction = ScoreVector.PredictSlot(scores) ?? none;
            counts[truth][prediction]++;
            if (truth != none && prediction != none)
            {
                loss -= Math.Log(Math.Clamp(scores[truth], SmallestProbability, 1));
                lossRows++;
            }
        }

        return counts.Any(row => row.Sum() > 0)
            ? new AccuracyAssessment(labels, counts, loss / lossRows)
            : throw new ArgumentException("There are no rows to assess.", nameof(scored));
    }

    /// <summary>Gives each key its score slot, or the number of slots if it has none.</summary>
    private static (string[] Labels, int[] SlotsByKey) MatchKeysToSlots(
        DataViewSchema.Column label, DataViewSchema.Column score)
    {
        if (label.Type is not KeyDataViewType key || key.RawType != typeof(uint))
            throw new ArgumentException($"Column '{label.Name}' is {label.Type}, not a key. Apply MapValueToKey.");
        if (score.Type is not VectorDataViewType { Size: > 0 } vector || vector.ItemType != NumberDataViewType.Single)
            throw new ArgumentException($"Column '{score.Name}' is {score.Type}, not a float vector of known size.");

        // Matching by value stays right even if the test labels were keyed in another order than in training.
        int slots = vector.Size;
        string[]? keyLabels = ColumnText.ReadAnnotation(label, "KeyValues");
        string[]? slotLabels = ScoreVector.GetLabels(score);
        if (keyLabels is not null && slotLabels is not null)
        {
            int SlotOf(string text) => Array.IndexOf(slotLabels, text) is >= 0 and int slot ? slot : slots;
            return (slotLabels, [slots, .. keyLabels.Select(SlotOf)]);
        }

        if (key.Count != (ulong)slots)
            throw new ArgumentException($"'{label.Name}' has {key.Count} classes but '{score.Name}' has {slots}.");

        string[] labels = keyLabels ?? slotLabels
            ?? [.. Enumerable.Range(1, slots).Select(number => number.ToString(CultureInfo.InvariantCulture))];
        return (labels, [slots, .. Enumerable.Range(0, slots)]);
    }
}
