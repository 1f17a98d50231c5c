using Hsi.ML.NeuralMaps;
using Hsi.ML.Recipes;
using Hsi.ML.Trainers;
using Microsoft.ML;

namespace Hsi.ML.Benchmarks;

internal static class Pipelines
{
    /// <summary>The whole kernel method, on one thread, for raw spectra.</summary>
    public static IEstimator<ITransformer> Kernel(MLContext ml) =>
        ml.MulticlassClassification.Recipe(new RecipeOptions { Method = "kernel", NumberOfThreads = 1, Seed = 0 });

    /// <summary>One estimator of each family, on one thread, for normalised spectra.</summary>
    public static (string Name, IEstimator<ITransformer> Estimator)[] All(MLContext ml)
    {
        var trainers = ml.MulticlassClassification.Trainers;
        static T Fixed<T>(T options)
            where T : EstimatorOptions
        {
            (options.NumberOfThreads, options.Seed) = (1, 0);
            return options;
        }

        var nwfe = ml.Transforms.ProjectNwfe(Fixed(new Transforms.NwfeEstimator.Options()));
        return
        [
            ("alsm", trainers.Alsm(Fixed(new AlsmTrainer.Options { Dimension = 12 }))),
            ("dtcwt-grlvqi", ml.Transforms.FeaturizeDtcwt("Features")
                .Append(trainers.Grlvqi(Fixed(new GrlvqiTrainer.Options { PrototypesPerClass = 10 })))),
            ("nwfe-mixture", nwfe.Append(trainers.GaussianMixture(Fixed(new GaussianMixtureTrainer.Options())))),
            ("nwfe-hybrid", nwfe.Append(trainers.SomHybrid(Fixed(new SomHybridTrainer.Options { Shape = [30, 30] })))),
            ("som", ml.Clustering.Trainers.SelfOrganizingMap(
                Fixed(new SelfOrganizingMapTrainer.Options { NumberOfPasses = 10 }))),
            ("med", trainers.MinimumDistance(Fixed(new MinimumDistanceTrainer.Options()))),
        ];
    }
}
