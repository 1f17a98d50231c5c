using Hsi.ML.NeuralMaps;
using Hsi.ML.Samples.Reporting;
using Hsi.ML.Samples.Training;
using Hsi.ML.Scenes;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Samples.Clustering;

/// <summary>A neural map of a scene.</summary>
/// <param name="Map">The fitted map.</param>
/// <param name="FeatureNames">The names of the map's features.</param>
/// <param name="Winners">Each pixel's winning unit, or −1 for no-data.</param>
/// <param name="ClusterOfUnit">Each unit's cluster, from 0.</param>
/// <param name="Clusters">Each pixel's cluster, from 1.</param>
/// <param name="Facts">The map's size and quality, in words.</param>
internal sealed record ClusteredScene(
    NeuralMapModel Map,
    IReadOnlyList<string> FeatureNames,
    int[] Winners,
    IReadOnlyList<int> ClusterOfUnit,
    ClassMap Clusters,
    string Facts)
{
    // Enough rows to measure a map by.
    private const int AssessedRows = 50_000;

    public static ClusteredScene Fit(
        Scene scene, string method, FitSettings fit, double prominence, IProgress<double> progress)
    {
        MLContext ml = fit.ML;
        IDataView pixels = ml.Data.LoadScene(scene);
        var firstHalf = new ProgressRelay(x => progress.Report(x / 2));
        ITransformer[] chain = [.. ml.Clustering.Recipe(fit.RecipeOptions(method, firstHalf)).Fit(pixels)];
        IDataView features = new TransformerChain<ITransformer>(chain[..^1]).Transform(pixels);
        var fitted = (SpectralTransformerBase)chain[^1];
        var map = (NeuralMapModel)fitted.Model;

        int[] winners = new int[checked(scene.Lines * scene.Samples)];
        foreach ((int pixel, uint key) in fitted.Transform(features).GetColumn<uint>("PredictedLabel").Index())
        {
            fit.CancellationToken.ThrowIfCancellationRequested();
            winners[pixel] = (int)key - 1;
            if (pixel % scene.Samples == 0)
                progress.Report(0.5 + 0.5 * pixel / winners.Length);
        }

        IReadOnlyList<int> clusters = map.FindClusters(prominence);
        var legend = new ClassLegend(
            Enumerable.Range(1, clusters.Max() + 1).Select(id => new LegendEntry(id, $"Cluster {id}")));
        int[] ids = Array.ConvertAll(winners, unit => unit < 0 ? 0 : clusters[unit] + 1);
        int step = 1 + winners.Length / AssessedRows;
        IDataView sample = ml.Data.FilterByCustomPredicate<Position>(
            features, pixel => ((long)pixel.Line * scene.Samples + pixel.Sample) % step != 0);
        var image = new ClassMap(ids, scene, legend);
        return new ClusteredScene(map, fitted.FeatureNames, winners, clusters, image, Describe(fit, fitted, sample));
    }

    private static string Describe(FitSettings fit, SpectralTransformerBase fitted, IDataView rows)
    {
        ClusteringCatalog catalog = fit.ML.Clustering;
        if (fitted is NeuralMapTransformer<NeuralGasModel> gas)
        {
            // Its graph is drawn from these same rows, so a topographic error would say nothing.
            double error = catalog.AssessMap(gas, rows, fit.CancellationToken).QuantizationError;
            return $"{gas.Model.UnitCount} units, {gas.Model.Edges.Count} edges, quantisation error {error:G4}.";
        }

        var som = (NeuralMapTransformer<SomModel>)fitted;
        MapQuality quality = catalog.AssessMap(som, rows, fit.CancellationToken);
        return $"Lattice {string.Join(" x ", som.Model.Shape)}, quantisation error {quality.QuantizationError:G4}, " +
            $"topographic error {quality.TopographicError:F3}, " +
            $"topographic product {som.Model.GetTopographicProduct(alongGraph: true):F4}.";
    }

    private sealed class Position
    {
        public int Line { get; set; }

        public int Sample { get; set; }
    }
}
