using System.Collections.Concurrent;
using System.Globalization;
using Hsi.ML.Scenes;
using Hsi.ML.Tests.Scenes;
using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Matching;

/// <summary>Three simulated covers, which can be measured in any bands and stored in any units.</summary>
internal sealed class World : IDisposable
{
    public static readonly double[] Wavelengths = [450, 550, 650, 750, 850, 1250, 1650, 2200];
    public static readonly string[] Names = ["blue", "green", "red", "edge", "nir", "swir0", "swir1", "swir2"];
    public static readonly int[] Truth = [.. Enumerable.Range(0, 90).Select(pixel => 1 + pixel / 30)];

    private readonly TempFolder _folder = new();
    private int _files;

    public World() => ML.OnNotice(Notices.Enqueue);

    public MLContext ML { get; } = new(seed: 0);

    public ConcurrentQueue<Notice> Notices { get; } = [];

    public string[] Warnings => [.. Notices.Where(notice => notice.IsWarning).Select(notice => notice.ToString())];

    public static string List<T>(string key, IEnumerable<T> values) =>
        $"{key} = {{{string.Join(", ", values.Select(x => Convert.ToString(x, CultureInfo.InvariantCulture)))}}}\n";

    /// <summary>
    /// A scene of one line. <paramref name="store"/> turns a band's reflectance into its stored value.
    /// </summary>
    public Scene Scene(string header = "", double[] at = null, Func<int, double, double> store = null)
    {
        at ??= Wavelengths;
        float[] values =
            [.. Measure(at).SelectMany(row => row.Select((x, band) => (float)(store?.Invoke(band, x) ?? x)))];
        return Hsi.ML.Scenes.Scene.Open(EnviFixture.WriteLine(_folder, at.Length, values, header, $"{_files++}"));
    }

    public IDataView Table(IEnumerable<string> columns, double[] at)
    {
        string path = _folder[$"{_files++}.csv"];
        IEnumerable<string> rows = Measure(at).Select((row, i) =>
            $"{Truth[i]},{string.Join(',', row.Select(x => x.ToString("F5", CultureInfo.InvariantCulture)))}");
        File.WriteAllLines(path, [$"label,{string.Join(',', columns)}", .. rows]);
        return ML.Data.LoadSpectra(path);
    }

    public TrainedModel Train(Scene scene, IEstimator<ITransformer> pipeline = null) =>
        Train(ML.Data.LoadLabeledPixels(scene, new ClassMap(Truth, 1, Truth.Length)), pipeline);

    public TrainedModel Train(IDataView rows, IEstimator<ITransformer> pipeline = null)
    {
        ITransformer model = ML.Transforms.Conversion.MapValueToKey("Label")
            .Append(pipeline ?? ML.MulticlassClassification.Trainers.MinimumDistance())
            .Fit(rows);
        string path = _folder[$"{_files++}.zip"];
        ML.Model.Save(model, rows.Schema, path);
        return ML.Model.Open(path);
    }

    public int[] Map(TrainedModel model, Scene scene, bool resample = false) =>
        ML.MulticlassClassification.ClassifyScene(model, scene, new() { Resample = resample }).Ids.ToArray();

    public void Dispose() => _folder.Dispose();

    private static double Reflectance(int cover, double nanometres) =>
        0.22 + 0.03 * cover + 0.12 * Math.Sin(nanometres / 330 + 0.6 * cover);

    private IEnumerable<double[]> Measure(double[] at)
    {
        var random = new Random(_files);
        return Truth.Select(cover => Array.ConvertAll(at, x => Reflectance(cover, x) + 0.003 * random.NextNormal()));
    }
}
