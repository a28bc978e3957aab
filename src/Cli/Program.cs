using System.Runtime.InteropServices;

namespace DistributedGfl.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        Rehearsal.Start(args);
        using var interrupt = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var output = Console.OpenStandardOutput();
        using var error = new StreamWriter(Console.OpenStandardError()) { AutoFlush = true };
        return Commands.Run(args, new Terminal(output, error, !Console.IsErrorRedirected, interrupt.Token));

        // The first signal asks for the best fit so far; a second one ends the process.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
        }
    }
}
