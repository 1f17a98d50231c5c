using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Hsi.ML.Models;
using Mono.Cecil;

namespace Hsi.ML.Tests;

/// <summary>Holds the direction of the dependencies between the library's folders, as compiled.</summary>
public class ArchitectureTests
{
    private const string MLNet = "ML.NET";

    private static readonly string[] Methods = ["Transforms", "Trainers", "NeuralMaps"];
    private static readonly Dictionary<string, string[]> FilesByType = FindDeclarations();
    private static readonly (string File, string Used, string UsedFolder)[] Uses = FindUses();

    [Theory]
    [InlineData("Numerics", "")]
    [InlineData("Models", "Numerics Notice.cs")]
    [InlineData("Learning", "Numerics Notice.cs Models")]
    [InlineData("Plugin", "Numerics Notice.cs Models Learning NeuralMaps Trainers ML.NET")]
    [InlineData("Evaluation", "Numerics Notice.cs Models Learning Plugin Transforms Trainers ML.NET")]
    [InlineData("Scenes", "Numerics Notice.cs Models Learning Plugin Transforms Evaluation ML.NET")]
    public void AFolderUsesOnlyThoseBelowIt(string folder, string allowed) =>
        AssertUsesOnly(file => FolderOf(file) == folder, [folder, .. allowed.Split(' ')]);

    [Fact]
    public void MathematicsAndModelsKnowNothingOfMLNetOrTheBridge() => AssertUsesOnly(
        file => Methods.Contains(FolderOf(file)) && !Regex.IsMatch(file, @"(Catalog|Estimator|Trainer)\.cs$"),
        [.. Methods, "Numerics", "Notice.cs", "Models", "Learning"]);

    [Fact]
    public void OfAMethodOnlyTheCatalogUsesMLNet() => AssertUsesOnly(
        file => Methods.Contains(FolderOf(file)) && !file.EndsWith("Catalog.cs"),
        [.. Methods, "Numerics", "Notice.cs", "Models", "Learning", "Plugin"]);

    private static void AssertUsesOnly(Func<string, bool> isChecked, string[] folders)
    {
        var uses = Uses.Where(use => isChecked(use.File)).ToArray();
        Assert.NotEmpty(uses);
        string[] faults = [.. uses.Where(use => !folders.Contains(use.UsedFolder)).Select(u => $"{u.File}: {u.Used}")];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private static string FolderOf(string file) => file.Split('/')[0];

    private static Dictionary<string, string[]> FindDeclarations([CallerFilePath] string thisFile = "")
    {
        const string Declaration =
            @"^(?:public|internal) [a-z ]*?(?:(?:class|struct|record|interface|enum) (?:struct )?|delegate \S+ )(\w+)";
        string root = Path.GetFullPath("../../../src/Hsi.ML", thisFile);
        return Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => Regex.Matches(File.ReadAllText(path), Declaration, RegexOptions.Multiline)
                .Select(match => (Type: match.Groups[1].Value, File: Path.GetRelativePath(root, path))))
            .GroupBy(pair => pair.Type, pair => pair.File.Replace('\\', '/'))
            .ToDictionary(files => files.Key, files => files.ToArray());
    }

    private static (string, string, string)[] FindUses()
    {
        using var module = ModuleDefinition.ReadModule(typeof(Bands).Assembly.Location);
        var uses = new HashSet<(string, string, string)>();
        foreach (TypeDefinition type in module.GetTypes())
        {
            foreach (string file in FilesOf(type))
            {
                foreach (TypeReference used in Mentions(type).SelectMany(Parts))
                {
                    if (used.Scope?.Name.StartsWith("Microsoft.ML") == true)
                        uses.Add((file, used.Name, MLNet));
                    else if (used.Scope == module && FilesOf(used) is [string only])
                        uses.Add((file, used.Name, FolderOf(only)));
                }
            }
        }

        return [.. uses];
    }

    private static string[] FilesOf(TypeReference type) =>
        type.IsNested ? FilesOf(type.DeclaringType) : FilesByType.GetValueOrDefault(type.Name.Split('`')[0], []);

    private static IEnumerable<TypeReference> Mentions(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(Signature),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
            .SelectMany(instruction => instruction.Operand switch
            {
                TypeReference used => [used],
                MethodReference method => Signature(method),
                FieldReference field => [field.DeclaringType, field.FieldType],
                _ => [],
            }),
    ];

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];

    private static IEnumerable<TypeReference> Parts(TypeReference type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification derived => Parts(derived.ElementType),
        _ => [type],
    };
}
