using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace Hsi.ML.Plugin;

/// <summary>Gives a model class the name and layout version under which it is saved. Neither may be reused.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class SavedAsAttribute(string kind, int version) : Attribute
{
    public string Kind { get; } = kind;

    public int Version { get; } = version;
}

/// <summary>Saves every transformer into, and loads it from, ML.NET's zip file (docs/model-format.md).</summary>
internal static class TransformerStore
{
    public const string LoaderSignature = "HsiTransformer";

    private const uint ContainerVersion = 0x00010001;
    private const string StreamName = "Model.hsi";

    private static readonly Dictionary<string, Type> ModelTypes = typeof(TransformerStore).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(SavedAsAttribute)))
        .ToDictionary(type => SavedAs(type).Kind);

    // The assembly's simple name lets a later version of the library open the file.
    private static VersionInfo Version => new(
        modelSignature: "HSIMODEL",
        verWrittenCur: ContainerVersion,
        verReadableCur: ContainerVersion,
        verWeCanReadBack: ContainerVersion,
        loaderSignature: LoaderSignature,
        loaderAssemblyName: "Hsi.ML");

    public static void Save(SpectralTransformerBase transformer, ModelSaveContext context)
    {
        context.CheckAtModel();
        context.SetVersionInfo(Version);
        context.SaveBinaryStream(StreamName, writer => Write(transformer, new ModelWriter(writer)));
    }

    /// <summary>ML.NET finds this method by its name and signature.</summary>
    public static SpectralTransformerBase Create(IHostEnvironment environment, ModelLoadContext context)
    {
        context.CheckAtModel(Version);
        using var bytes = new MemoryStream();
        ModelReader.Check(
            context.TryLoadBinaryStream(StreamName, reader => reader.BaseStream.CopyTo(bytes)),
            $"a {StreamName} entry");
        bytes.Position = 0;
        using var reader = new BinaryReader(bytes);
        return Read(environment, new ModelReader(reader));
    }

    public static void Write(SpectralTransformerBase transformer, ModelWriter writer)
    {
        SavedAsAttribute saved = SavedAs(transformer.Model.GetType());
        writer.Write(saved.Kind);
        writer.Write(saved.Version);
        transformer.Model.Save(writer);
        transformer.Input.Save(writer);
        transformer.SaveOutputs(writer);
    }

    public static SpectralTransformerBase Read(IHostEnvironment environment, ModelReader reader)
    {
        string kind = reader.ReadString();
        int version = reader.ReadInt32(minimum: 1);
        if (!ModelTypes.TryGetValue(kind, out Type? type) || version > SavedAs(type).Version)
        {
            throw new InvalidDataException(
                $"The model ('{kind}', layout {version}) was saved by a newer Hsi.ML. Update the package to open it.");
        }

        var model = (SpectralModel)Construct(type, [reader]);
        var input = InputColumn.Load(reader, model.InputSize);
        SpectralTransformerBase transformer = model.LoadTransformer(environment.Register(kind), input, reader);
        ModelReader.Check(reader.Remaining == 0, "nothing after its end");
        return transformer;
    }

    /// <summary>Closes a generic transformer over the model's type, so a loaded one casts as if fitted.</summary>
    public static SpectralTransformerBase Construct(
        Type openTransformer, IHost host, InputColumn input, SpectralModel model, params object[] rest) =>
        (SpectralTransformerBase)Construct(
            openTransformer.MakeGenericType(model.GetType()), [host, input, model, .. rest]);

    private static object Construct(Type type, object[] arguments)
    {
        const BindingFlags Flags = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DoNotWrapExceptions;
        return Activator.CreateInstance(type, Flags, binder: null, arguments, culture: null)!;
    }

    private static SavedAsAttribute SavedAs(Type type) => type.GetCustomAttribute<SavedAsAttribute>()!;
}
