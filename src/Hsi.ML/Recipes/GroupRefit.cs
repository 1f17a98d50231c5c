using Hsi.ML.Evaluation;
using Hsi.ML.Plugin;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Recipes;

/// <summary>Fits a trainer whose held-out groups are new to the stages ahead of it as well.</summary>
/// <remarks>
/// A stage that learns from the classes sets apart the very groups that it has seen. Calibrating on those would give
/// scores that are too sure.
/// </remarks>
/// <param name="stages">The stages ahead of the trainer.</param>
/// <param name="groupColumnName">The column of groups.</param>
internal sealed class GroupRefit(IReadOnlyList<IEstimator<ITransformer>> stages, string groupColumnName)
{
    /// <param name="trainer">The trainer.</param>
    /// <param name="raw">The rows ahead of the stages, with their labels as keys.</param>
    /// <param name="prepared">The rows after the stages, fitted to all of them.</param>
    public ITransformer Fit(IRefittingTrainer trainer, IDataView raw, IDataView prepared) =>
        trainer.Fit(prepared, groups => FitStages(Without(raw, groups)).Transform(raw));

    private TransformerChain<ITransformer> FitStages(IDataView rows)
    {
        var chain = new EstimatorChain<ITransformer>();
        foreach (IEstimator<ITransformer> stage in stages)
            chain = chain.Append(stage);
        return chain.Fit(rows);
    }

    private RowSubsetView Without(IDataView rows, IReadOnlySet<string> groups)
    {
        DataViewSchema.Column column = rows.Schema[groupColumnName];
        using DataViewRowCursor cursor = rows.GetRowCursor([column]);
        Func<string> readGroup = ColumnText.CreateReader(cursor, column);
        ValueGetter<DataViewRowId> getId = cursor.GetIdGetter();
        HashSet<DataViewRowId> kept = [];
        DataViewRowId id = default;
        while (cursor.MoveNext())
        {
            getId(ref id);
            if (!groups.Contains(readGroup()))
                kept.Add(id);
        }

        return new RowSubsetView(rows, kept.Contains);
    }
}
