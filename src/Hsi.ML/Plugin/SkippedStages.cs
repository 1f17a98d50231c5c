using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Model.OnnxConverter;

namespace Hsi.ML.Plugin;

/// <summary>ML.NET's converter leaves out a stage that has no ONNX form, and every stage before it.</summary>
internal static class SkippedStages
{
    /// <summary>Fails if such a stage replaces numbers, since the graph would read the old ones instead.</summary>
    public static void Check(IDataView view, OnnxContext context)
    {
        while (view is ITransformCanSaveOnnx exported && exported.CanSaveOnnx(context))
            view = exported.Source;

        string obstacle = view.GetType().Name;
        while (view is IDataTransform skipped)
        {
            view = skipped.Source;
            if (FindReplaced(view.Schema, skipped.Schema) is { } column)
            {
                throw new NotSupportedException(
                    $"A stage ({obstacle}) has no ONNX form, so the graph would lack the change to column "
                    + $"'{column}' that is made by it or before it. Export only the stages after it.");
            }
        }
    }

    // A replaced column stays in the schema, hidden, so its name occurs once more.
    private static string? FindReplaced(DataViewSchema before, DataViewSchema after) => before
        .Where(column => !column.IsHidden && Count(after, column.Name) > Count(before, column.Name))
        .Select(column => after[column.Name])
        .Where(column => ((column.Type as VectorDataViewType)?.ItemType ?? column.Type) is NumberDataViewType)
        .Select(column => column.Name)
        .FirstOrDefault();

    private static int Count(DataViewSchema schema, string name) => schema.Count(column => column.Name == name);
}
