namespace Hsi.ML.Tests.Support;

/// <summary>Reports at once, where <see cref="Progress{T}"/> would queue the call.</summary>
public sealed class ProgressRelay(Action<double> report) : IProgress<double>
{
    public void Report(double value) => report(value);
}
