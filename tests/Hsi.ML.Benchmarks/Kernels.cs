using BenchmarkDotNet.Attributes;
using Hsi.ML.Numerics;

namespace Hsi.ML.Benchmarks;

[ShortRunJob, MemoryDiagnoser]
public class Kernels
{
    private const int Bands = 200;

    private readonly RowMatrix<float> _pixels = Random(Blocks.Rows, Bands), _bases = Random(Bands, 192);
    private readonly RowMatrix<float> _projections = new(Blocks.Rows, 192), _prototypes = Random(80, Bands);
    private readonly RowMatrix<double> _rows = Random(128, Bands).Convert<double>(), _sum = new(Bands, Bands);
    private readonly float[] _distances = new float[80];

    [Params("Bits512", "Bits256", "Bits128")]
    public string WidthName { get; set; }

    private SimdWidth Width { get; set; }

    [GlobalSetup]
    public void Setup() => Width = Enum.Parse<SimdWidth>(WidthName);

    [Benchmark]
    public void BlockProduct() => MatrixProduct.Multiply(_pixels, _bases, _projections, Width);

    [Benchmark]
    public void RowProduct() => MatrixProduct.Multiply(_pixels.Take(1), _bases, _projections.Take(1), Width);

    [Benchmark]
    public void RankUpdate() => MatrixProduct.AddSymmetric(_rows, _rows, _sum, Width);

    [Benchmark]
    public void Distances() =>
        WeightedDistances.Compute(_pixels.Take(1), _pixels.Slice(1, 1), _prototypes, _distances, Width);

    internal static RowMatrix<float> Random(int rows, int columns)
    {
        var random = new Random(0);
        float[] Row() => [.. Enumerable.Range(0, columns).Select(_ => random.NextSingle())];
        return RowMatrix<float>.FromRows([.. Enumerable.Range(0, rows).Select(_ => Row())], columns);
    }
}
