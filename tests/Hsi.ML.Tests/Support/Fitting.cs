using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Support;

public static class Fitting
{
    public static T Fit<T>(this IEstimator<T> estimator, Spectra rows)
        where T : ITransformer => estimator.Fit(rows.Keyed(new MLContext(0)));

    public static IDataView Transform(this ITransformer model, Spectra rows) =>
        model.Transform(rows.View(new MLContext(0)));

    public static float[][] Vectors(this IDataView data, string column) => [.. data.GetColumn<float[]>(column)];

    public static uint[] Predict(this ITransformer model, Spectra rows) =>
        [.. model.Transform(rows).GetColumn<uint>("PredictedLabel")];

    public static int Errors(this ITransformer model, Spectra rows) =>
        model.Predict(rows).Zip(rows.Keys).Count(pair => pair.First != pair.Second);

    public static string[] SlotNames(this DataViewSchema.Column column)
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        column.GetSlotNames(ref names);
        return [.. names.DenseValues().Select(name => name.ToString())];
    }

    public static byte[] Save(this ITransformer model)
    {
        using var stream = new MemoryStream();
        new MLContext(0).Model.Save(model, null, stream);
        return stream.ToArray();
    }

    public static ITransformer Load(byte[] zip) => new MLContext(0).Model.Load(new MemoryStream(zip), out _);
}
