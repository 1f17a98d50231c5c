using Hsi.ML.Scenes;
using Hsi.ML.Scenes.Classification;
using Hsi.ML.Scenes.Formats;
using Microsoft.ML;

namespace Hsi.ML;

/// <summary>Applies any multiclass model to a whole scene.</summary>
/// <remarks>
/// A pixel gets the class with the largest <c>Score</c>, or 0 if a band is missing or a score is not finite. Labels
/// that are whole numbers from 1 to <see cref="ClassMap.MaxClassId"/> become the class ids. Any other labels become
/// the names of the ids 1 to n.
/// </remarks>
public static class SceneClassificationCatalog
{
    /// <summary>Classifies a scene on all cores into a map in memory.</summary>
    /// <param name="catalog">The multiclass catalog.</param>
    /// <param name="model">A trained model that turns a spectrum into a <c>Score</c> vector.</param>
    /// <param name="scene">A scene with the bands that the model was trained on.</param>
    /// <param name="options">The legend, threads, progress and cancellation.</param>
    public static ClassMap ClassifyScene(
        this MulticlassClassificationCatalog catalog,
        ITransformer model,
        Scene scene,
        ClassifySceneOptions? options = null)
    {
        options ??= new ClassifySceneOptions();
        (SceneModel bound, ScoreClasses classes) = Bind(catalog, model, scene, options);
        if ((long)scene.Lines * scene.Samples > Array.MaxLength)
            throw new ArgumentException("The map is too large to hold in memory. Give an output path.", nameof(scene));

        int[] map = new int[scene.Lines * scene.Samples];
        int written = 0;
        new SceneClassifier(scene, bound, classes.IdsBySlot, options, Write).Run();
        return new ClassMap(map, scene.Lines, scene.Samples, classes.Legend, scene.Georeference);

        void Write(ReadOnlySpan<int> ids)
        {
            ids.CopyTo(map.AsSpan(written));
            written += ids.Length;
        }
    }

    /// <summary>Classifies a scene of any size on all cores, streaming the map to a file.</summary>
    /// <param name="catalog">The multiclass catalog.</param>
    /// <param name="model">A trained model that turns a spectrum into a <c>Score</c> vector.</param>
    /// <param name="scene">A scene with the bands that the model was trained on.</param>
    /// <param name="outputPath">As for <see cref="ClassMap.Save"/>. It is replaced only by a complete map.</param>
    /// <param name="options">The legend, threads, progress and cancellation.</param>
    public static ClassificationSummary ClassifyScene(
        this MulticlassClassificationCatalog catalog,
        ITransformer model,
        Scene scene,
        string outputPath,
        ClassifySceneOptions? options = null)
    {
        options ??= new ClassifySceneOptions();
        (SceneModel bound, ScoreClasses classes) = Bind(catalog, model, scene, options);
        var layout = new ClassMapLayout(scene.Lines, scene.Samples, classes.Legend, scene.Georeference)
        {
            ProtectedFiles = scene.Raster.Files,
        };

        long[] pixelsById = new long[classes.Legend[^1].Id + 1];
        using IClassMapWriter writer = RasterWriters.CreateClassMapWriter(outputPath, layout);
        new SceneClassifier(scene, bound, classes.IdsBySlot, options, Write).Run();
        writer.Commit();
        return new ClassificationSummary(classes.Legend, pixelsById);

        void Write(ReadOnlySpan<int> ids)
        {
            writer.WriteLines(ids);
            foreach (int id in ids)
                pixelsById[id]++;
        }
    }

    private static (SceneModel Model, ScoreClasses Classes) Bind(
        MulticlassClassificationCatalog catalog, ITransformer model, Scene scene, ClassifySceneOptions options)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(scene);
        var bound = new SceneModel(model, scene, options.FeatureColumnName);
        return (bound, ScoreClasses.From(bound, options.Legend));
    }
}
