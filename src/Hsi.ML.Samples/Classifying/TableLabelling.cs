using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Reporting;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace Hsi.ML.Samples.Classifying;

/// <summary>Writes the class of every spectrum of a table as CSV.</summary>
internal static class TableLabelling
{
    public static void Run(Terminal terminal, MLContext ml, SavedModel model, IDataView rows, OutputFile file)
    {
        if (model.Filter is not null)
            throw LabeledData.NeedsScene("A model trained with --smooth");

        IDataView scored = Score(ml, model.Transformer, rows);
        IEnumerable<string> names = rows.Schema.GetColumnOrNull("Name")?.Type is TextDataViewType
            ? rows.GetColumn<string>("Name")
            : Enumerable.Repeat("", int.MaxValue);
        int count = 0;
        file.Write(stream =>
        {
            using var writer = new StreamWriter(stream) { NewLine = "\n" };
            writer.WriteLine("row,name,label,class,confidence");
            foreach ((string label, float[] scores, string name) in
                scored.GetColumn<string>("PredictedLabel").Zip(scored.GetColumn<float[]>("Score"), names))
            {
                terminal.CancellationToken.ThrowIfCancellationRequested();
                string result = scores.All(float.IsFinite)
                    ? $"{Quote(label)},{Quote(Tables.ClassName(label, model.Legend))},{scores.Max():G6}"
                    : ",Unclassified,";
                writer.WriteLine($"{++count},{Quote(name)},{result}");
            }
        });
        terminal.WriteLine($"Saved the classes of {count} spectra to {file.Path}");
    }

    private static IDataView Score(MLContext ml, ITransformer model, IDataView rows)
    {
        // A leading stage that keys the labels would fail on a table that has none, or has another type.
        IEnumerable<ITransformer> stages = model as IEnumerable<ITransformer> ?? [model];
        rows = stages.SkipWhile(stage => stage is ValueToKeyMappingTransformer)
            .Aggregate(rows, (data, stage) => stage.Transform(data));
        if (rows.Schema["PredictedLabel"].Annotations.Schema.GetColumnOrNull("KeyValues") is not null)
            rows = ml.Transforms.Conversion.MapKeyToValue("PredictedLabel").Fit(rows).Transform(rows);
        return ml.Transforms.Conversion.ConvertType("PredictedLabel", outputKind: DataKind.String)
            .Fit(rows).Transform(rows);
    }

    // A spreadsheet would run text that starts like a formula.
    private static string Quote(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !double.TryParse(text, out _))
            text = $"'{text}";
        return text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
