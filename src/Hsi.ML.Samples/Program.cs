using Hsi.ML.Samples;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl-C lets the command tidy up; a second one ends the process at once.
    key.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};

return HsiProgram.Run(args, Console.Out, Console.Error, interrupt.Token);
