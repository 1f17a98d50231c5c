using Hsi.ML.Learning;

namespace Hsi.ML;

/// <summary>What one fit of a custom trainer may use.</summary>
public sealed class TrainingContext
{
    private readonly FitContext _context;

    internal TrainingContext(FitContext context) => _context = context;

    /// <summary>The seed of any random choices.</summary>
    public int Seed => _context.Seed;

    /// <summary>The most threads to use.</summary>
    public int NumberOfThreads => _context.Threads;

    /// <summary>Set when the user has cancelled the fit.</summary>
    public CancellationToken CancellationToken => _context.Token;

    /// <summary>Says how much of this fit is done, and throws if it has been cancelled.</summary>
    /// <param name="fraction">From 0 to 1.</param>
    public void Report(double fraction) => _context.Report(Math.Min(fraction, 1));
}
