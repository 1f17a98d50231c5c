using System.Runtime.CompilerServices;
using Hsi.ML;
using Hsi.ML.Plugin;
using Microsoft.ML;

[assembly: IgnoresAccessChecksTo("Microsoft.ML.Core")]
[assembly: IgnoresAccessChecksTo("Microsoft.ML.Data")]
[assembly: LoadableClass(typeof(SpectralTransformerBase), typeof(TransformerStore), null, typeof(SignatureLoadModel),
    "Hsi.ML transformer", TransformerStore.LoaderSignature)]

namespace System.Runtime.CompilerServices;

/// <summary>The runtime honours this attribute by name, but no library declares it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName { get; } = assemblyName;
}
