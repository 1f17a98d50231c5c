using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Benchmarks;

/// <summary>Scores saved models in processes that have some or all vector instructions turned off.</summary>
internal static class Widths
{
    public const string ChildCommand = "score-saved-models";

    public static bool Print(Workload work)
    {
        IDataView train = work.Apply(work.Normalizer, work.Train);
        using (FileStream stream = File.Create(Path.Combine(work.Folder, "rows.idv")))
            work.ML.Data.SaveAsBinary(work.Test, stream);
        string[] names = [.. Pipelines.All(work.ML).Select(pipeline =>
        {
            work.ML.Model.Save(
                work.Normalizer.Append(pipeline.Estimator.Fit(train)),
                null,
                Path.Combine(work.Folder, $"{pipeline.Name}.zip"));
            return pipeline.Name;
        })];

        (string Widest, Dictionary<string, (float[] Keys, float[] Scores)> Answers) Score(params string[] switchedOff)
        {
            float[] Read(string name) =>
                MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Path.Combine(work.Folder, name))).ToArray();
            string[] arguments = [typeof(Widths).Assembly.Location, ChildCommand, work.Folder];
            string widest = Peer.Run(work.Folder, "dotnet", arguments, switchedOff);
            var outputs = names.ToDictionary(name => name, name => (Read($"{name}.keys"), Read($"{name}.scores")));
            return (widest.Trim(), outputs);
        }

        var expected = Score().Answers;
        bool agree = true;
        Console.WriteLine("| Widest vectors | Model | Predictions that differ | Largest difference in a score |");
        Console.WriteLine("|---|---|---|---|");
        var narrower = new[] { Score("DOTNET_EnableAVX512"), Score("DOTNET_EnableHWIntrinsic") };
        foreach ((string widest, var answers) in narrower)
        {
            foreach ((string name, (float[] keys, float[] scores)) in answers)
            {
                int changed = keys.Zip(expected[name].Keys).Count(pair => pair.First != pair.Second);
                float difference = scores.Zip(expected[name].Scores).Max(pair => Math.Abs(pair.First - pair.Second));
                Console.WriteLine($"| {widest} | {name} | {changed} of {keys.Length} | {difference:G2} |");
                agree &= changed == 0;
            }
        }

        return agree;
    }

    public static void ScoreSavedModels(string folder)
    {
        var ml = new MLContext(0);
        IDataView rows = ml.Data.LoadFromBinary(Path.Combine(folder, "rows.idv"));
        foreach (string path in Directory.GetFiles(folder, "*.zip"))
        {
            IDataView scored = ml.Model.Load(path, out _).Transform(rows);
            void Write(string extension, IEnumerable<float> values) =>
                File.WriteAllBytes(
                    Path.ChangeExtension(path, extension), MemoryMarshal.AsBytes(values.ToArray().AsSpan()));
            Write("keys", scored.GetColumn<uint>("PredictedLabel").Select(key => (float)key));
            Write("scores", scored.GetColumn<float[]>("Score").SelectMany(row => row));
        }

        Console.WriteLine(Vector512.IsHardwareAccelerated ? "512 bits"
            : Vector256.IsHardwareAccelerated ? "256 bits"
            : Vector128.IsHardwareAccelerated ? "128 bits" : "none");
    }
}
