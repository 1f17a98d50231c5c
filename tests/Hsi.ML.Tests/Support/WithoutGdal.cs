using System.Runtime.CompilerServices;

namespace Hsi.ML.Tests.Support;

/// <summary>Running a command registers GDAL for the whole process, so it is tested in a project of its own.</summary>
internal static class WithoutGdal
{
    [ModuleInitializer]
    internal static void TurnOff() => Environment.SetEnvironmentVariable("HSI_GDAL", "off");
}
