using System.Runtime.CompilerServices;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace Hsi.ML.Plugin;

/// <summary>Reaches the seed and the log of the <c>MLContext</c> that a catalog belongs to.</summary>
internal static class Hosts
{
    private static readonly ConditionalWeakTable<IHostEnvironment, Action<Notice>> Listeners = [];

    public static void Listen(object catalog, Action<Notice> handler) =>
        Listeners.AddOrUpdate(EnvironmentOf(catalog), handler);

    /// <summary>Gives notices to the context's handler, or else to its log.</summary>
    public static void Tell(object catalog, params IEnumerable<Notice> notices)
    {
        // Registering a host would draw on the context's random numbers, and so change the seeds of later stages.
        IHostEnvironment environment = EnvironmentOf(catalog);
        foreach (Notice notice in notices)
        {
            if (Listeners.TryGetValue(environment, out Action<Notice>? handler))
                handler(notice);
            else if (notice.IsWarning)
                environment.Warn(notice.ToString());
            else
                environment.Log(notice.ToString());
        }
    }

    public static IHost From(object catalog, string name) => EnvironmentOf(catalog).Register(name);

    public static void Log(this IHostEnvironment host, string message)
    {
        using IChannel channel = host.Start("Hsi.ML");
        channel.Info(MessageSensitivity.Schema, "{0}", message);
    }

    public static void Warn(this IHostEnvironment host, string message)
    {
        using IChannel channel = host.Start("Hsi.ML");
        channel.Warning(MessageSensitivity.Schema, "{0}", message);
    }

    private static IHostEnvironment EnvironmentOf(object catalog)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        return CatalogUtils.GetEnvironment((IInternalCatalog)catalog);
    }
}
