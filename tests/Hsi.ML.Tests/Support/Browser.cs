using System.Text.Json.Nodes;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace Hsi.ML.Tests.Support;

/// <summary>The Chromium on the PATH, without a window and without a network.</summary>
public sealed class Browser : IDisposable
{
    private static readonly string Program = Programs.Find("chromium") ?? Programs.Find("google-chrome");
    private static readonly string Driver = Programs.Find("chromedriver");

    private readonly TempFolder _profile = new();
    private ChromeDriver _driver;

    /// <summary>HSI_EXPECT_BROWSER=1 says that there is a browser, so that not finding it fails.</summary>
    public static string SkipReason => IsInstalled || Environment.GetEnvironmentVariable("HSI_EXPECT_BROWSER") == "1"
        ? null
        : "Needs chromium and chromedriver on the PATH.";

    private static bool IsInstalled => Program is not null && Driver is not null;

    /// <summary>Opens a file, and returns its errors, its requests for other files and its broken pictures.</summary>
    public string[] Open(string path)
    {
        _driver ??= Start();
        ILogs logs = _driver.Manage().Logs;
        _driver.Navigate().GoToUrl("about:blank");
        logs.GetLog(LogType.Browser);
        logs.GetLog(LogType.Performance);

        _driver.Navigate().GoToUrl(new Uri(path));
        string[] broken = Evaluate("""
            Promise.all([...document.images].map(image => image.decode().then(() => [], () => [image.alt])))
                .then(names => names.flat())
            """);
        IEnumerable<string> requests = logs.GetLog(LogType.Performance)
            .Select(entry => JsonNode.Parse(entry.Message)["message"])
            .Where(message => (string)message["method"] == "Network.requestWillBeSent")
            .Select(message => (string)message["params"]["request"]["url"])
            .Where(url => url != _driver.Url && !url.StartsWith("data:"));
        return
        [
            .. logs.GetLog(LogType.Browser).Select(entry => $"Console: {entry.Message}"),
            .. requests.Select(url => $"Request: {url}"),
            .. broken.Select(name => $"Broken picture: {name}"),
        ];
    }

    /// <summary>The text that the reader sees in each element that a CSS selector finds.</summary>
    public string[] Texts(string selector) =>
        Evaluate($"[...document.querySelectorAll('{selector}')].map(element => element.innerText)");

    /// <summary>The value of a JavaScript expression that gives a list of strings.</summary>
    public string[] Evaluate(string expression) =>
        [.. ((IEnumerable<object>)_driver.ExecuteScript($"return {expression}")).Cast<string>()];

    public void Dispose()
    {
        _driver?.Dispose();
        _profile.Dispose();
    }

    private ChromeDriver Start()
    {
        Assert.True(IsInstalled, "HSI_EXPECT_BROWSER is 1, but chromium or chromedriver is not on the PATH.");
        var options = new ChromeOptions { BinaryLocation = Program };
        options.AddArguments(
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--no-proxy-server", "--window-size=1200,900",
            "--host-resolver-rules=MAP * ~NOTFOUND", $"--user-data-dir={_profile.Root}");

        // Chromium does not start as root with its sandbox.
        if (Environment.IsPrivilegedProcess)
            options.AddArgument("--no-sandbox");
        options.SetLoggingPreference(LogType.Browser, LogLevel.All);
        options.SetLoggingPreference(LogType.Performance, LogLevel.All);
        return new ChromeDriver(ChromeDriverService.CreateDefaultService(Driver), options);
    }
}

public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Browser.SkipReason;
}
