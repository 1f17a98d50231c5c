using Microsoft.ML;

namespace Hsi.ML.Tests.Contract;

/// <summary>The test assembly's entry point: a program that knows only ML.NET and applies saved models.</summary>
public static class FreshProcess
{
    public static void Main(string[] args)
    {
        var ml = new MLContext();
        IDataView input = ml.Data.LoadFromBinary(Path.Combine(args[0], "input.idv"));
        if (AppDomain.CurrentDomain.GetAssemblies().Any(assembly => assembly.GetName().Name == "Hsi.ML"))
            throw new InvalidOperationException("The library is loaded already, so this would prove nothing.");

        foreach (string path in Directory.GetFiles(args[0], "*.zip"))
        {
            using FileStream output = File.Create(Path.ChangeExtension(path, "idv"));
            ml.Data.SaveAsBinary(new MLContext().Model.Load(path, out _).Transform(input), output);
        }
    }
}
