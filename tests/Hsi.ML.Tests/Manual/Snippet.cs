using System.Reflection;
using Hsi.ML.Scenes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.ML;

namespace Hsi.ML.Tests.Manual;

/// <summary>Compiles C# from the manual against the public API, and runs it.</summary>
internal static class Snippet
{
    private const string ImplicitUsings = "using System; using System.Collections.Generic; using System.Linq;";

    private const string GivenUsings = "using Hsi.ML; using Hsi.ML.Evaluation; using Hsi.ML.Geo; using Hsi.ML.Recipes;"
        + "using Hsi.ML.Scenes; using Microsoft.ML; using Microsoft.ML.Data; using static Hsi.ML.Tests.Manual.Given;";

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Code that starts with usings must stand alone. Other code may use <see cref="Given"/>.</summary>
    public static bool IsProgram(string code) => code.StartsWith("using ");

    /// <summary>Returns what the code prints.</summary>
    public static string Run(string code)
    {
        var compilation = CSharpCompilation.Create(
            "Snippet",
            [CSharpSyntaxTree.ParseText($"{ImplicitUsings}{(IsProgram(code) ? "" : GivenUsings)}\n#line 1\n{code}")],
            References);
        using var image = new MemoryStream();
        EmitResult result = compilation.Emit(image);
        Assert.True(
            result.Success, string.Join('\n', result.Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error)));

        TextWriter console = Console.Out;
        using var printed = new StringWriter();
        Console.SetOut(printed);
        try
        {
            Assembly.Load(image.ToArray()).EntryPoint.CreateDelegate<Action<string[]>>()([]);
            return printed.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }
}

/// <summary>What the tutorial says that other pages take as given, under the names of their variables.</summary>
public static class Given
{
    public static MLContext ml { get; } = new(seed: 0);

    public static Scene scene
    {
        get
        {
            StandIns.Provide("scene.hdr truth.hdr");
            return Scene.Open("scene.hdr");
        }
    }

    public static IDataView pixels => ml.Data.LoadLabeledPixels(scene, ClassMap.Open("truth.hdr"));

    public static IEstimator<ITransformer> pipeline => ml.MulticlassClassification.Recipe("med");
}
