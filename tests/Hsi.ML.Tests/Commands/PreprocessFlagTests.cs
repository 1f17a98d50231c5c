using System.CommandLine;
using Hsi.ML.Samples.Commands;

namespace Hsi.ML.Tests.Commands;

public sealed class PreprocessFlagTests
{
    [Fact]
    public void Steps_keep_their_order_and_a_wrong_name_lists_the_right_ones()
    {
        var flags = new Flags();
        Command command = Flags.CreateCommand("fit", "", flags.Preprocess);

        string[] steps = command.Parse(["--preprocess", "Derivative, snv"]).GetRequiredValue(flags.Preprocess);
        Assert.Equal(["derivative", "snv"], steps);
        Assert.Contains("continuum", Assert.Single(command.Parse(["--preprocess", "snv,msc"]).Errors).Message);
    }
}
