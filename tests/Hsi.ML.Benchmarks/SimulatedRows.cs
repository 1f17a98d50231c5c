using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Benchmarks;

/// <summary>Simulated spectra of overlapping classes, made as they are read so that they take no memory.</summary>
internal static class SimulatedRows
{
    private const int Classes = 8;
    private const int Materials = 12;

    public static IDataView Create(MLContext ml, int count, int bands)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, bands);
        return ml.Data.LoadFromEnumerable(Generate(count, bands), schema);
    }

    // Each row mixes smooth materials in shares that scatter about those of its class, and adds noise.
    private static IEnumerable<Row> Generate(int count, int bands)
    {
        var random = new Random(0);
        float[] Uniform(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextSingle())];
        float[][] materials = [.. Enumerable.Range(0, Materials).Select(material => Enumerable.Range(0, bands)
            .Select(band => 1 + MathF.Sin((material + 1) * 3f * band / bands + material))
            .ToArray())];
        float[][] shares = [.. Enumerable.Range(0, Classes).Select(_ => Uniform(Materials))];
        float[] noise = Uniform(1 << 20);
        var row = new Row { Features = new float[bands] };
        for (int i = 0; i < count; i++)
        {
            row.Label = (uint)(i % Classes + 1);
            noise.AsSpan(random.Next(noise.Length - bands), bands).CopyTo(row.Features);
            for (int material = 0; material < Materials; material++)
            {
                float share = shares[i % Classes][material] + random.NextSingle() + random.NextSingle();
                System.Numerics.Tensors.TensorPrimitives
                    .MultiplyAdd(materials[material], share, row.Features, row.Features);
            }

            yield return row;
        }
    }

    private sealed class Row
    {
        [KeyType(Classes)]
        public uint Label { get; set; }

        public float[] Features { get; set; }
    }
}
