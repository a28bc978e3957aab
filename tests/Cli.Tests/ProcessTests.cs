using System.Diagnostics;

namespace DistributedGfl.Cli.Tests;

/// <summary>What only a real process shows: signals, pipes, and which assemblies it loads.</summary>
public sealed class ProcessTests : CommandTest
{
    private static CancellationToken Deadline => TestContext.Current.CancellationToken;

    [Fact(Timeout = 60_000)]
    public async Task ASignalWritesTheBestFitSoFar()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test sends a POSIX signal.");
        using var gfl = Start(
            [.. Endless(), "--time-limit", "40", "--json", "--out", At("fit.csv"), "--matching", Write("m.csv", "0,1\n1,0\n")]);

        // The note on the matching is the last thing that reading does. A background job ignores SIGINT, so SIGTERM stands in.
        Assert.Contains("merged", await gfl.StandardError.ReadLineAsync(TestContext.Current.CancellationToken));
        await Process.Start("kill", ["-TERM", $"{gfl.Id}"]).WaitForExitAsync(Deadline);
        var ran = await Finish(gfl);

        Assert.Equal((130, "cancelled"), (ran.Code, ran.Json.GetProperty("status").GetString()));
        Assert.Equal(22_501, File.ReadAllLines(At("fit.csv")).Length);
    }

    [Fact]
    public async Task EitherFileMayComeThroughStandardInput()
    {
        foreach (int place in new[] { 2, 4 })
        {
            string[] args = [.. Pair, "--lambda", "1"];
            string text = File.ReadAllText(args[place]);
            args[place] = "-";
            using var gfl = Start(args);
            await gfl.StandardInput.WriteAsync(text);
            gfl.StandardInput.Close();
            Assert.Equal("id,value,region\na,1,0\nb,3,1\n", (await Finish(gfl)).Output);
        }
    }

    [Fact]
    public async Task APlainSolveLoadsNoHeavyAssembly()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test reads /proc.");
        using var gfl = Start([.. Endless(), "--max-iterations", "1"]);

        // The fit is larger than a pipe holds, so the process waits in its last step.
        await gfl.StandardOutput.ReadLineAsync(Deadline);
        string loaded = File.ReadAllText($"/proc/{gfl.Id}/maps");
        Assert.Equal(3, (await Finish(gfl)).Code);

        Assert.Contains("DistributedGfl.Core.dll", loaded);
        Assert.DoesNotMatch(
            "Orleans|Spectre|NetTopologySuite|Parquet|Excel|SixLabors|MathNet|System.Text.Json|Microsoft.Extensions", loaded);
    }

    private static async Task<Ran> Finish(Process gfl)
    {
        var (output, error) = (gfl.StandardOutput.ReadToEndAsync(Deadline), gfl.StandardError.ReadToEndAsync(Deadline));
        await gfl.WaitForExitAsync(Deadline);
        return new Ran(gfl.ExitCode, await output, await error);
    }

    private static Process Start(string[] args) =>
        Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "gfl.dll"), .. args])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
}
