namespace Hsi.ML.Geo.Gdal;

/// <summary>Keeps GDAL's errors off the console and applies our settings, on this thread and until disposed.</summary>
/// <remarks>Nothing is set for the whole process, which may use GDAL for other work too.</remarks>
internal readonly ref struct GdalScope
{
    private static readonly nint Quiet = GdalLibrary.QuietErrorHandler;

    private readonly (string Key, string? Value)[] _earlier = [];

    public GdalScope()
    {
        Native.CPLPushErrorHandler(Quiet);
        Native.CPLErrorReset();
    }

    private GdalScope(params (string Key, string Value)[] settings)
        : this()
    {
        _earlier = [.. settings.Select(setting => (setting.Key, Current(setting.Key)))];
        foreach ((string key, string value) in settings)
            Native.CPLSetThreadLocalConfigOption(key, value);
    }

    /// <summary>A sentence with GDAL's last complaint on this thread, or nothing.</summary>
    public static string LastError =>
        Native.Text(Native.CPLGetLastErrorMsg()).Trim() is { Length: > 0 } error ? $"GDAL says: {error}" : "";

    public static GdalScope ForReading() => new(
        // Without these two, the missing part of a file that was cut short is filled in.
        ("GDAL_ONE_BIG_READ", "NO"),
        ("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE"),

        // Each of our threads has its own dataset, which must share neither sources nor further threads.
        ("VRT_SHARED_SOURCE", "NO"),
        ("GDAL_NUM_THREADS", "1"),

        // A file may refer to others, but must not run code or open GDAL's network file systems.
        ("GDAL_VRT_ENABLE_PYTHON", "NO"),
        ("CPL_VSIL_CURL_ALLOWED_FILENAME", "none"));

    public void Dispose()
    {
        foreach ((string key, string? value) in _earlier)
            Native.CPLSetThreadLocalConfigOption(key, value);
        Native.CPLPopErrorHandler();
    }

    private static string? Current(string key) =>
        Native.CPLGetThreadLocalConfigOption(key, null) is not 0 and nint value ? Native.Text(value) : null;
}
