// Inspects each library's package and symbols as NuGet and a debugger would read them.
using System.IO.Compression;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;

var sourceLinkKind = new Guid("CC110556-A091-4D38-9FEC-25AB9A351A6A");
var embeddedSourceKind = new Guid("0E8A571B-6926-466E-B4AD-8AB04611F5FE");
string feed = Environment.GetEnvironmentVariable("PACKED_FEED");
string version = Environment.GetEnvironmentVariable("PACKED_VERSION");
string commit = Environment.GetEnvironmentVariable("PACKED_COMMIT");
string checkout = Path.GetDirectoryName(feed);

Inspect("Hsi.ML", documentedType: "Hsi.ML.Scenes.Scene");
Inspect("Hsi.ML.Geo", documentedType: "Hsi.ML.Geo.GeoFormats");

void Inspect(string id, string documentedType)
{
    using ZipArchive package = ZipFile.OpenRead($"{feed}/{id}.{version}.nupkg");
    using ZipArchive symbols = ZipFile.OpenRead($"{feed}/{id}.{version}.snupkg");

    var manifest = XDocument.Load(Read(package, $"{id}.nuspec"));
    XElement Field(string name) => manifest.Descendants().Single(element => element.Name.LocalName == name);
    Require((string)Field("repository").Attribute("url") == "https://github.com/OWNER/REPOSITORY.git", "the URL");
    Require((string)Field("repository").Attribute("commit") == commit, "the commit");
    string readme = new StreamReader(Read(package, Field("readme").Value)).ReadToEnd();
    Require(readme == File.ReadAllText($"{checkout}/src/{id}/README.md"), "the README");

    XElement comment = XDocument.Load(Read(package, $"lib/net10.0/{id}.xml")).Descendants("member")
        .Single(member => (string)member.Attribute("name") == $"T:{documentedType}");
    Require(comment.Element("summary").Value.Trim().EndsWith('.'), "the XML comments");

    using var assembly = new PEReader(Read(package, $"lib/net10.0/{id}.dll"));
    using var provider = MetadataReaderProvider.FromPortablePdbStream(Read(symbols, $"lib/net10.0/{id}.pdb"));
    MetadataReader pdb = provider.GetMetadataReader();
    CodeViewDebugDirectoryData expected = assembly.ReadCodeViewDebugDirectoryData(
        assembly.ReadDebugDirectory().Single(entry => entry.Type == DebugDirectoryEntryType.CodeView));
    Require(expected.Guid == new BlobContentId(pdb.DebugMetadataHeader.Id).Guid, "the symbols' identity");
    Require(expected.Path.StartsWith("/_/"), $"the path {expected.Path}");

    CustomDebugInformation link = Find(EntityHandle.ModuleDefinition, sourceLinkKind).Single();
    string url = (string)JsonNode.Parse(Encoding.UTF8.GetString(pdb.GetBlobBytes(link.Value)))["documents"]["/_/*"];
    Require(url == $"https://raw.githubusercontent.com/OWNER/REPOSITORY/{commit}/*", $"the Source Link {url}");

    Require(pdb.Documents.Count > 0, "the list of sources");
    foreach (DocumentHandle handle in pdb.Documents)
    {
        Document source = pdb.GetDocument(handle);
        string path = pdb.GetString(source.Name);
        Require(path.StartsWith("/_/"), $"the path {path}");

        // Generated sources are not in the repository, so the symbols must hold them.
        if (path.Contains("/obj/"))
        {
            Require(Find(handle, embeddedSourceKind).Any(), $"the embedding of {path}");
            continue;
        }

        byte[] hash = SHA256.HashData(File.ReadAllBytes(Path.Join(checkout, path["/_/".Length..])));
        Require(hash.SequenceEqual(pdb.GetBlobBytes(source.Hash)), $"the checksum of {path}");
    }

    Console.WriteLine($"{id}: {pdb.Documents.Count} sources, linked to {url}");

    IEnumerable<CustomDebugInformation> Find(EntityHandle owner, Guid kind) => pdb.GetCustomDebugInformation(owner)
        .Select(pdb.GetCustomDebugInformation).Where(information => pdb.GetGuid(information.Kind) == kind);

    void Require(bool condition, string what)
    {
        if (!condition)
            throw new InvalidDataException($"In {id}, {what} is wrong.");
    }
}

static MemoryStream Read(ZipArchive package, string path)
{
    using Stream entry = package.GetEntry(path)?.Open() ?? throw new FileNotFoundException($"No {path} is packed.");
    var copy = new MemoryStream();
    entry.CopyTo(copy);
    copy.Position = 0;
    return copy;
}
