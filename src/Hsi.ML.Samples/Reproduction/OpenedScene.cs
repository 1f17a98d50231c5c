using Hsi.ML.Samples.Reporting;
using Hsi.ML.Scenes;
using Microsoft.ML;
using static Microsoft.ML.Transforms.ValueToKeyMappingEstimator;

namespace Hsi.ML.Samples.Reproduction;

/// <summary>A public scene as found on disk, with its labelled pixels.</summary>
internal sealed record OpenedScene(
    PublicScene Source, string DataPath, string LabelsPath, Scene Scene, ClassMap Truth, IDataView Labeled)
{
    public string Description => $"{Source.Name}: {DataPath} and {LabelsPath}.";

    /// <summary>Opens a scene, or gives null if its files are not under the folder.</summary>
    public static OpenedScene? Open(Terminal terminal, MLContext ml, PublicScene wanted, string folder)
    {
        if (wanted.FindUnder(folder) is not (string data, string labels))
            return null;

        Scene scene = Scene.Open(data, new SceneOptions { ExcludedBands = wanted.ExcludedBands });
        if ((scene.Lines, scene.Samples) != wanted.Size)
        {
            terminal.Warn(
                $"'{data}' may not be {wanted.Name}: it is {scene.Lines} x {scene.Samples}, "
                + $"not {wanted.Size.Lines} x {wanted.Size.Samples}.");
        }

        ClassMap truth = ClassMap.Open(labels);
        IDataView pixels = ml.Data.LoadLabeledPixels(scene, truth);
        IDataView keyed = ml.Transforms.Conversion
            .MapValueToKey("Label", keyOrdinality: KeyOrdinality.ByValue).Fit(pixels).Transform(pixels);
        return new OpenedScene(wanted, data, labels, scene, truth, ml.Data.Cache(keyed));
    }
}
