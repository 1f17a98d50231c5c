namespace Hsi.ML.Benchmarks;

/// <summary>The hsi program beside Orfeo ToolBox's random forest, from files to map, as whole processes.</summary>
internal static class OrfeoToolBox
{
    private const int Runs = 3;

    public static void Print(string folder, string program, int threads)
    {
        string path = File.Exists(program) ? Path.GetFullPath(program) : program;
        string[] hsi = path.EndsWith(".dll", StringComparison.Ordinal) ? ["dotnet", path] : [path];
        string work = Directory.CreateTempSubdirectory("hsi-benchmark-").FullName;
        try
        {
            Console.Write(Peer.Python(work, "otb.py", [Path.GetFullPath(folder), $"{threads}", $"{Runs}", .. hsi]));
        }
        finally
        {
            Directory.Delete(work, recursive: true);
        }
    }
}
