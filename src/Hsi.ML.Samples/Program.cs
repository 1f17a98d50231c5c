using System.Runtime.InteropServices;
using Hsi.ML.Samples;
using Hsi.ML.Scenes;

using var interrupt = new CancellationTokenSource();
int? signalled = null;
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => End(HsiProgram.Terminated));
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => End(HsiProgram.HungUp));
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl-C lets the command stop by itself; a second one ends the process at once.
    if (interrupt.IsCancellationRequested)
        End(HsiProgram.Interrupted);
    key.Cancel = true;
    interrupt.Cancel();
};

int exitCode = HsiProgram.Run(args, Console.Out, Console.Error, interrupt.Token);
return signalled ?? exitCode;

// Does not wait for the work, since some of it cannot be cancelled promptly.
void End(int code)
{
    signalled = code;
    OutputFiles.AbandonAll();
    Environment.Exit(code);
}
