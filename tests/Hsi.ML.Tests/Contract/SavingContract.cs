using System.Diagnostics;
using System.IO.Compression;
using Hsi.ML.Plugin;
using Hsi.ML.Tests.Support;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Tests.Contract;

public sealed class SavingContract : ContractTests
{
    [Fact]
    public void AFreshProcessGivesTheSameOutput()
    {
        using var folder = new TempFolder();
        IDataView input = Unseen.View(ML);
        using (FileStream file = File.Create(folder["input.idv"]))
            ML.Data.SaveAsBinary(input, file);
        foreach (EstimatorCase entry in Cases.Registry)
            ML.Model.Save(entry.Model, input.Schema, folder[$"{entry.Name}.zip"]);

        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using Process child = Process.Start(
            new ProcessStartInfo(host, [typeof(FreshProcess).Assembly.Location, folder.Root])
            {
                RedirectStandardError = true,
            });
        string errors = child.StandardError.ReadToEnd();
        child.WaitForExit();

        Assert.True(child.ExitCode == 0, errors);
        Assert.All(Cases.Registry, entry =>
        {
            IDataView output = ML.Data.LoadFromBinary(folder[$"{entry.Name}.idv"]);
            using var openFile = output as IDisposable;
            AssertSame(entry.Apply(entry.Model, Unseen), output.Vectors(entry.Output));
            if (!entry.IsTransform)
                Assert.Equal(entry.Model.Predict(Unseen), output.GetColumn<uint>("PredictedLabel"));
        });
    }

    [Theory, MemberData(nameof(All))]
    public void ALoadedModelHasItsTypeAndSavesTheSameBytes(string name)
    {
        ITransformer model = Cases.Get(name).Model, loaded = Fitting.Load(model.Save());
        Assert.IsType(model.GetType(), loaded);
        Assert.Equal(BytesOf(model), BytesOf(loaded));
    }

    [Theory, MemberData(nameof(All))]
    public void ATruncatedOrNewerFileGivesAClearError(string name)
    {
        ITransformer model = Cases.Get(name).Model;
        byte[] bytes = BytesOf(model), newer = [.. bytes];

        // The layout's version follows the counted name of the model's kind.
        newer[sizeof(int) + BitConverter.ToInt32(bytes)]++;

        Assert.Contains("newer", ErrorOnLoading(model, newer));
        Assert.Contains("cut short", ErrorOnLoading(model, bytes[..^1]));
        for (int length = 0; length < bytes.Length; length += 1 + bytes.Length / 100)
            Assert.Contains("cut short", Assert.Throws<InvalidDataException>(() => Read(bytes[..length])).Message);
    }

    [Theory, MemberData(nameof(All))]
    public void ADamagedFileGivesAClearErrorOrAWorkingModel(string name)
    {
        byte[] bytes = BytesOf(Cases.Get(name).Model);
        IDataView input = Spectra.Separable([1, 1, 1]).View(ML);
        var random = new Random(7);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            // Sizes and counts crowd at the start, so every byte there gets a turn.
            byte[] damaged = [.. bytes];
            int at = trial < 100 ? trial % bytes.Length : random.Next(bytes.Length);
            damaged[at] = random.GetItems<byte>([0, 1, 0x7f, 0xff, (byte)(bytes[at] + 1), (byte)(bytes[at] - 1)], 1)[0];
            Exception error = Record.Exception(() =>
            {
                IDataView output = Read(damaged).Transform(input);
                DataViewSchema.Column last = output.Schema.Last(column => column.Type is VectorDataViewType);
                Assert.Equal(3, output.GetColumn<float[]>(last).Count());
            });

            // Damage to a column's name shows only when the model meets data.
            bool isClear = error is null or InvalidDataException ||
                (error is ArgumentOutOfRangeException && error.Message.StartsWith("The data has no column"));
            Assert.True(isClear, $"Byte {at} set to {damaged[at]}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.NotEqual(0, refused);
    }

    private static ZipArchiveEntry ModelEntry(ZipArchive zip) =>
        zip.Entries.Single(entry => entry.FullName.EndsWith("Model.hsi"));

    private static byte[] BytesOf(ITransformer model)
    {
        using var zip = new ZipArchive(new MemoryStream(model.Save()));
        using var bytes = new MemoryStream();
        ModelEntry(zip).Open().CopyTo(bytes);
        return bytes.ToArray();
    }

    private static string ErrorOnLoading(ITransformer model, byte[] replacement)
    {
        using var file = new MemoryStream();
        file.Write(model.Save());
        using (var zip = new ZipArchive(file, ZipArchiveMode.Update, leaveOpen: true))
        using (Stream entry = ModelEntry(zip).Open())
        {
            entry.SetLength(0);
            entry.Write(replacement);
        }

        // ML.NET calls loaders by reflection, which wraps what they throw.
        Exception error = Assert.ThrowsAny<Exception>(() => Fitting.Load(file.ToArray()));
        return Assert.IsType<InvalidDataException>(error.GetBaseException()).Message;
    }

    private SpectralTransformerBase Read(byte[] bytes) =>
        TransformerStore.Read(ML, new ModelReader(new BinaryReader(new MemoryStream(bytes))));
}
