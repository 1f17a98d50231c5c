using System.Runtime.InteropServices;
using System.Text;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;
using static Hsi.ML.Tests.Scenes.Tables.LoadedSpectra;

namespace Hsi.ML.Tests.Scenes.Tables;

public sealed class SpectraFormatTests : IDisposable
{
    private const string Library = """
        ENVI
        file type = ENVI Spectral Library
        samples = 3
        lines = 2
        bands = 1
        data type = 2
        wavelength units = Micrometers
        wavelength = {0.4, 0.5,
         0.6}
        bbl = {1, 0, 1}
        data ignore value = -9999
        spectra names = {oak 1, ash 1}
        """;

    private const string Regions = """
        ; ENVI Output of ROIs (4.7)
        ; ROI name: bare soil
        ; ROI npts: 2
        ; ROI name: water
        ; ROI npts: 1
        ;  ID  X  Y  Map X  Map Y  Lat  Lon  B1  B2
            1  3  4  500.5  600.5  1.5  2.5  10  11
            2  1  5  501.5  600.5  1.5  2.5  12  13

            1  9  1  502.5  600.5  1.5  2.5  14  15
        """;

    private readonly TempFolder _folder = new();

    public SpectraFormatTests()
    {
        File.WriteAllText(_folder["trees.hdr"], Library);
        File.WriteAllBytes(_folder["trees.sli"], MemoryMarshal.AsBytes<short>([1, 2, 3, -9999, 5, 6]));
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("trees.hdr")]
    [InlineData("trees.sli")]
    public void ALibraryOpensByEitherFile(string name)
    {
        IDataView data = Load(_folder[name]);
        Assert.Equal(("1 3|NaN 6", "400.0 nm|600.0 nm"), (data.Show("Features"), data.Slots()));
        Assert.Equal(("oak 1|ash 1", "oak 1|ash 1"), (data.Show("Label"), data.Show("Name")));
    }

    [Theory]
    [InlineData("lines = 2", "lines = 2000000000", "has 12 bytes")]
    [InlineData("oak 1", "oak, old", "3 entries for 2 spectra")]
    public void ALibraryAtOddsWithItsHeaderIsRefused(string old, string changed, string cause)
    {
        File.WriteAllText(_folder["trees.hdr"], Library.Replace(old, changed));
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Load(_folder["trees.sli"])).Message);
    }

    [Fact]
    public void RegionsGiveLabelsAndPositionsButNoMapColumns()
    {
        IDataView data = Parse(Regions);
        Assert.Equal(("10 11|12 13|14 15", "bare soil|bare soil|water"), (data.Show("Features"), data.Show("Label")));
        Assert.Equal(("#3|#4|#0", "#2|#0|#8"), (data.Show("Line"), data.Show("Sample")));
    }

    [Fact]
    public void ATruncatedExportIsRefused() => Assert.Contains(
        "declare 3 pixels",
        Assert.Throws<InvalidDataException>(() => Parse(Regions[..Regions.LastIndexOf('\n')])).Message);

    [Fact]
    public void MutatedLibrariesLoadOrAreRefused() => SurviveMutations(_folder["trees.hdr"], Library);

    [Fact]
    public void MutatedExportsLoadOrAreRefused() => SurviveMutations(_folder["regions.txt"], Regions);

    [Fact]
    public void ANumPyMatrixIsATable()
    {
        byte[] header = Encoding.ASCII.GetBytes("{'descr': '|u1', 'fortran_order': False, 'shape': (3, 2), }\n");
        File.WriteAllBytes(
            _folder["table.npy"], [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header, 1, 2, 3, 4, 5, 6]);
        Assert.Equal("1 2|3 4|5 6", Load(_folder["table.npy"]).Show("Features"));
    }

    [RealDataFact("data/formats/library_berlin.hdr")]
    public void TheBerlinLibraryLoads()
    {
        IDataView data = Load(RealData.File("formats/library_berlin.hdr"));
        byte[] stored = File.ReadAllBytes(RealData.File("formats/library_berlin.sli"));

        Assert.Equal(
            MemoryMarshal.Cast<byte, double>(stored).ToArray().Select(value => (float)value).Chunk(177),
            data.Vectors("Features"));
        Assert.EndsWith("2401.0 nm|2409.0 nm", data.Slots());
        Assert.EndsWith("water1|water 2", data.Show("Label"));
    }

    [RealDataFact("data/formats/trainroi100.txt")]
    public void ThePaviaRegionsLoad()
    {
        IDataView data = Load(RealData.File("formats/trainroi100.txt"));

        Assert.Equal(Enumerable.Repeat(100, 9), data.GetColumn<string>("Label").CountBy(x => x).Select(x => x.Value));
        Assert.Equal((100, 629f), (data.Vectors("Features")[100].Length, data.Vectors("Features")[100][0]));
        Assert.Equal((1, 114), (data.GetColumn<int>("Line").First(), data.GetColumn<int>("Sample").First()));
    }
}
