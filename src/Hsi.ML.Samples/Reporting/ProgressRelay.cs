namespace Hsi.ML.Samples.Reporting;

/// <summary>Passes progress on at once. <see cref="Progress{T}"/> would queue reports, and may reorder them.</summary>
internal sealed class ProgressRelay(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
