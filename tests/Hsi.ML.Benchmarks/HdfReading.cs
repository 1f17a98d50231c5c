using System.Diagnostics;
using Hsi.ML.Scenes;

namespace Hsi.ML.Benchmarks;

/// <summary>Reads a chunked, compressed cube of 1 GB beside h5py, in processor seconds.</summary>
internal static class HdfReading
{
    /// <summary>Prints the row, and says whether both read the same values.</summary>
    public static bool Print(string folder)
    {
        string path = Path.GetFullPath(Path.Combine(folder, $"{Guid.NewGuid():N}.h5"));
        try
        {
            Peer.Python(folder, "hdf.py", "write", path);
            Outcome theirs = Peer.Parse(Peer.Python(folder, "hdf.py", "read", path));
            Outcome ours = Read(path);
            using var process = Process.GetCurrentProcess();
            double megabytes = process.PeakWorkingSet64 / 1e6;
            double ratio = ours.Seconds / theirs.Seconds;
            Console.WriteLine("| Work | Ours (s) | h5py (s) | Ours / h5py | Peak (MB) |");
            Console.WriteLine("|---|---|---|---|---|");
            Console.WriteLine($"| hdf | {ours.Seconds:G3} | {theirs.Seconds:G3} | {ratio:F2} | {megabytes:F0} |");
            return ours.Quality == theirs.Quality;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static Outcome Read(string path)
    {
        const int Step = 10;
        TimeSpan start = Environment.CpuUsage.TotalTime;
        var scene = Scene.Open(path);
        int length = scene.Samples * scene.Bands;
        float[] pixels = new float[Step * length];
        double checksum = 0;
        for (int line = 0; line < scene.Lines; line += Step)
        {
            scene.ReadLines(line, Step, pixels);
            checksum += Enumerable.Range(1, Step).Sum(count => pixels[count * length - 1]);
        }

        return new Outcome((Environment.CpuUsage.TotalTime - start).TotalSeconds, checksum);
    }
}
