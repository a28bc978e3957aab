namespace DistributedGfl.Tests;

internal static class Program
{
    private static Task<int> Main(string[] args) =>
        args is [FaultySilo.Command, var switches] ? FaultySilo.Run(switches) : Xunit.Runner.InProc.SystemConsole.ConsoleRunner.Run(args);
}
