using Microsoft.ML;
using Microsoft.ML.Data;
using static Microsoft.ML.Transforms.ValueToKeyMappingEstimator;

namespace Hsi.ML.Tests.Support;

public sealed class Pixel<TLabel>
{
    public int Id { get; set; }

    public TLabel Label { get; set; }

    public VBuffer<float> Features { get; set; }
}

/// <summary>Rows in memory with classes numbered from 0, and their views for ML.NET.</summary>
public sealed record Spectra(float[][] Rows, int[] Labels)
{
    public int Bands { get; init; } = Rows[0].Length;

    public int FirstWavelength { get; init; } = 400;

    public bool IsSparse { get; init; }

    /// <summary>The key that each row's class gets in <see cref="Keyed"/>.</summary>
    public uint[] Keys => [.. Labels.Select(label => (uint)label + 1)];

    /// <summary>Classes of the given sizes, interleaved, that any method can tell apart.</summary>
    public static Spectra Separable(int[] sizes, int bands = 16, int seed = 1)
    {
        var random = new Random(seed);
        int[] labels = [.. Enumerable.Range(0, sizes.Max())
            .SelectMany(turn => Enumerable.Range(0, sizes.Length).Where(label => turn < sizes[label]))];
        return new Spectra([.. labels.Select(Draw)], labels);

        float[] Draw(int label)
        {
            double light = 0.95 + 0.1 * random.NextDouble();
            return [.. Enumerable.Range(0, bands).Select(band => (float)(10 * random.NextNormal() +
                light * (1000 + 600 * Math.Sin(4.4 * (label + 1) * band / bands + 2 * label))))];
        }
    }

    /// <summary>Rows whose classes take turns.</summary>
    public static Spectra Draw(int count, int classCount, Func<int, IEnumerable<double>> spectrum)
    {
        int[] labels = [.. Enumerable.Range(0, count).Select(row => row % classCount)];
        return new Spectra([.. labels.Select(label => spectrum(label).Select(x => (float)x).ToArray())], labels);
    }

    public static Spectra Unlabeled(params float[][] rows) => new(rows, new int[rows.Length]);

    public Spectra Map(Func<float[], int, float> value) =>
        this with { Rows = [.. Rows.Select(row => row.Select((_, band) => value(row, band)).ToArray())] };

    public Spectra Concat(Spectra other) =>
        this with { Rows = [.. Rows, .. other.Rows], Labels = [.. Labels, .. other.Labels] };

    public Pixel<T>[] Pixels<T>(Func<int, T> name) =>
        [.. Rows.Select((row, i) => new Pixel<T> { Id = i, Label = name(Labels[i]), Features = ToVector(row) })];

    public SchemaDefinition Definition<T>()
    {
        var definition = SchemaDefinition.Create(typeof(Pixel<T>));
        ReadOnlyMemory<char>[] names =
            [.. Enumerable.Range(0, Bands).Select(band => $"{FirstWavelength + 10 * band} nm".AsMemory())];
        definition["Features"].ColumnType = new VectorDataViewType(NumberDataViewType.Single, Bands);
        definition["Features"].AddAnnotation(
            "SlotNames",
            new VBuffer<ReadOnlyMemory<char>>(Bands, names),
            new VectorDataViewType(TextDataViewType.Instance, Bands));
        return definition;
    }

    public IDataView View<T>(MLContext ml, Func<int, T> name) =>
        ml.Data.LoadFromEnumerable(Pixels(name), Definition<T>());

    public IDataView View(MLContext ml) => View(ml, label => label);

    public IDataView Keyed(MLContext ml)
    {
        IDataView view = View(ml);
        return ml.Transforms.Conversion.MapValueToKey("Label", keyOrdinality: KeyOrdinality.ByValue)
            .Fit(view).Transform(view);
    }

    private VBuffer<float> ToVector(float[] row)
    {
        int[] held = [.. Enumerable.Range(0, row.Length).Where(band => row[band] != 0)];
        return IsSparse ? new(row.Length, held.Length, [.. held.Select(b => row[b])], held) : new(row.Length, row);
    }
}
