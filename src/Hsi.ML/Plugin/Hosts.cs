using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace Hsi.ML.Plugin;

/// <summary>Reaches the seed and the log of the <c>MLContext</c> that a catalog belongs to.</summary>
internal static class Hosts
{
    public static IHost From(object catalog, string name)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        return CatalogUtils.GetEnvironment((IInternalCatalog)catalog).Register(name);
    }

    public static void Log(this IHost host, string message)
    {
        using IChannel channel = host.Start("Hsi.ML");
        channel.Info(MessageSensitivity.Schema, "{0}", message);
    }

    public static void Warn(this IHost host, string message)
    {
        using IChannel channel = host.Start("Hsi.ML");
        channel.Warning(MessageSensitivity.Schema, "{0}", message);
    }
}
