using System.CommandLine;
using Hsi.ML.Samples.Files;
using Hsi.ML.Samples.Training;

namespace Hsi.ML.Samples.Commands;

/// <summary>The options that divide labelled pixels into training and test sets.</summary>
internal sealed class SplitFlags
{
    private const int DefaultFolds = 3;

    private readonly Option<string> _train = Flags.Path("--train", "Train on this class image, and test on the other labels.");

    private readonly Option<double?> _fraction = Flags.Number<double>(
        "--train-fraction", "Train on this share of each class.", "between 0 and 1", x => x is > 0 and < 1);

    private readonly Option<int?> _folds = Flags.Number<int>(
        "--folds", $"Cross-validate in stratified folds. [default: {DefaultFolds}]", "at least 2", n => n >= 2);

    public void AddTo(Command command)
    {
        Option[] splits = [_train, _fraction, _folds];
        Array.ForEach(splits, command.Add);
        command.Validators.Add(result =>
        {
            if (splits.Count(option => result.GetResult(option) is not null) > 1)
                result.AddError($"Give only one of {string.Join(", ", splits.Select(option => option.Name))}.");
        });
    }

    public SplitPlan Read(ParseResult args, FitSettings fit, LabeledData data) =>
        (args.GetValue(_train), args.GetValue(_fraction)) switch
        {
            (string path, _) => SplitPlan.Given(fit, data, path),
            (_, double share) => SplitPlan.Fraction(fit, data.Rows, share),
            _ => SplitPlan.Folds(fit, data.Rows, args.GetValue(_folds) ?? DefaultFolds),
        };
}
