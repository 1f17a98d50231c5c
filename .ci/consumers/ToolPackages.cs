// Inspects the tool's package for each platform, since only one of them can be run here.
using System.Buffers.Binary;
using System.IO.Compression;
using System.Xml.Linq;

const long MaxPackedBytes = 18_000_000, MaxUnpackedBytes = 40_000_000;
string[] systems = ["linux", "linux-musl", "osx", "win"];
string[] platforms = [.. systems.SelectMany(system => new[] { $"{system}-x64", $"{system}-arm64" })];
string feed = Environment.GetEnvironmentVariable("PACKED_FEED");
string version = Environment.GetEnvironmentVariable("PACKED_VERSION");

using ZipArchive pointer = ZipFile.OpenRead($"{feed}/hsi.{version}.nupkg");
var packageIds = XDocument.Load(pointer.GetEntry("tools/any/any/DotnetToolSettings.xml").Open())
    .Descendants("RuntimeIdentifierPackage")
    .ToDictionary(entry => (string)entry.Attribute("RuntimeIdentifier"), entry => (string)entry.Attribute("Id"));
Require(packageIds.Keys.ToHashSet().SetEquals(platforms), $"hsi is for {string.Join(", ", packageIds.Keys)}.");

foreach (string platform in platforms)
{
    var file = new FileInfo($"{feed}/{packageIds[platform]}.{version}.nupkg");
    using ZipArchive package = ZipFile.OpenRead(file.FullName);
    long unpacked = package.Entries.Sum(entry => entry.Length);
    Console.WriteLine($"{platform,-17} {file.Length / 1e6:F1} MB, unpacked {unpacked / 1e6:F1} MB");
    Require(file.Length <= MaxPackedBytes && unpacked <= MaxUnpackedBytes, $"{file.Name} is too large.");

    XElement command = XDocument.Load(package.GetEntry($"tools/net10.0/{platform}/DotnetToolSettings.xml").Open())
        .Descendants("Command").Single();
    Require((string)command.Attribute("Runner") == "dotnet", $"{file.Name} does not run on the user's .NET.");
    string program = (string)command.Attribute("EntryPoint");
    Require(package.GetEntry($"tools/net10.0/{platform}/{program}") is not null, $"{file.Name} lacks {program}.");

    foreach (string library in new[] { "libSkiaSharp", "libHarfBuzzSharp", "e_sqlite3" })
    {
        string name = NameOn(platform, library);
        ZipArchiveEntry entry = package.GetEntry($"tools/net10.0/{platform}/{name}");
        Require(entry is not null, $"{file.Name} lacks {name}.");
        using var bytes = new MemoryStream();
        entry.Open().CopyTo(bytes);
        Require(FindPlatforms(bytes.ToArray()).Contains(platform), $"{name} in {file.Name} is for another platform.");
    }
}

static string NameOn(string platform, string library) => platform.StartsWith("win")
    ? $"{library}.dll"
    : $"{(library.StartsWith("lib") ? "" : "lib")}{library}{(platform.StartsWith("osx") ? ".dylib" : ".so")}";

// Reads the processor from the header of an ELF, PE, Mach-O or universal Mach-O file.
static IEnumerable<string> FindPlatforms(byte[] file)
{
    string linux = file.AsSpan().IndexOf("GLIBC_2."u8) >= 0 ? "linux" : "linux-musl";
    return file switch
    {
        [0x7F, 0x45, 0x4C, 0x46, ..] => [Name(linux, Little(18) & 0xFFFF, x64: 0x3E, arm64: 0xB7)],
        [0x4D, 0x5A, ..] => [Name("win", Little(Little(60) + 4) & 0xFFFF, x64: 0x8664, arm64: 0xAA64)],
        [0xCF, 0xFA, 0xED, 0xFE, ..] => [Mac(Little(4))],
        [0xCA, 0xFE, 0xBA, 0xBE, ..] => Enumerable.Range(0, Big(4)).Select(slice => Mac(Big(8 + 20 * slice))),
        _ => [],
    };

    int Little(int offset) => BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(offset));
    int Big(int offset) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(offset));
    static string Mac(int processor) => Name("osx", processor, x64: 0x01000007, arm64: 0x0100000C);
    static string Name(string system, int processor, int x64, int arm64) =>
        $"{system}-{(processor == x64 ? "x64" : processor == arm64 ? "arm64" : "other")}";
}

static void Require(bool condition, string message)
{
    if (!condition)
        throw new InvalidDataException(message);
}
