namespace Hsi.ML;

/// <summary>Gives a model class the name and layout version under which it is saved. Neither may be reused.</summary>
/// <param name="kind">A name that is unique within the model's assembly, and has no comma.</param>
/// <param name="version">The layout that the class writes, from 1. It must read every earlier one too.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class SavedAsAttribute(string kind, int version) : Attribute
{
    /// <summary>The name in the file.</summary>
    public string Kind { get; } = kind;

    /// <summary>The layout that is written.</summary>
    public int Version { get; } = version;
}
