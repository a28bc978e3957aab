using System.Diagnostics;

namespace DistributedGfl.Benchmarks;

/// <summary>A program that ran to a successful end: its standard output, its time by the clock, and its peak resident memory.</summary>
internal sealed record ChildProcess(string Output, double Seconds, double PeakBytes)
{
    private const string GnuTime = "/usr/bin/time";

    /// <summary>Runs a program directly, which leaves its peak unknown.</summary>
    public static ChildProcess Run(params string[] command)
    {
        var info = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        long start = Stopwatch.GetTimestamp();
        using var process = Process.Start(info)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return process.ExitCode == 0
            ? new ChildProcess(output, seconds, double.NaN)
            : throw new BenchmarkException($"'{string.Join(' ', command)}' ended with code {process.ExitCode}.\n{output}{errors.Result}");
    }

    /// <summary>Runs a program under GNU time, where there is one: .NET forgets a process's peak when the process ends.</summary>
    public static ChildProcess RunWithPeak(params string[] command)
    {
        if (!OperatingSystem.IsLinux() || !File.Exists(GnuTime))
            return Run(command);
        string report = Path.GetTempFileName();
        try
        {
            var child = Run([GnuTime, "-f", "%M", "-o", report, .. command]);
            return child with { PeakBytes = 1024 * double.Parse(File.ReadAllText(report), CultureInfo.InvariantCulture) };
        }
        finally
        {
            File.Delete(report);
        }
    }
}
