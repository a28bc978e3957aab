using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace DistributedGfl.Tests;

/// <summary>A process that a test has started, with all that it has written.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = [], _error = [];
    private readonly Task _reading;

    public Child(string[] command, string folder, IEnumerable<KeyValuePair<string, string>> variables)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = folder };
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "GFL" or "OTEL").ToArray())
            start.Environment.Remove(name);
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _reading = Task.WhenAll(Collect(_process.StandardOutput, _output), Collect(_process.StandardError, _error));
    }

    public string Output => string.Join('\n', _output);

    public string Error => string.Join('\n', _error);

    public bool HasExited => _process.HasExited;

    public int ExitCode => _process.ExitCode;

    /// <summary>The command that runs an assembly beside the tests on their own runtime.</summary>
    public static string[] Dotnet(string assembly, params string[] arguments) =>
        [
            Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory()),
            Path.Combine(AppContext.BaseDirectory, assembly + ".dll"),
            .. arguments,
        ];

    public static bool IsInstalled(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));

    public async Task<Child> Says(string text)
    {
        await Until($"a process says '{text}'", () => _reading.IsCompleted || Output.Contains(text, StringComparison.Ordinal));
        Assert.True(Output.Contains(text, StringComparison.Ordinal), $"The process ended without saying '{text}':\n{this}");
        return this;
    }

    public async Task<Child> Ends(int? code = null)
    {
        await Until("a process ends", () => _reading.IsCompleted && HasExited);
        Assert.True(code is null || ExitCode == code, $"The exit code is {ExitCode}, not {code}:\n{this}");
        return this;
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {_process.Id}"]);
        kill.WaitForExit();
        Assert.Equal(0, kill.ExitCode);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    public override string ToString() =>
        $"--- {string.Join(' ', _process.StartInfo.ArgumentList)}\n{string.Join('\n', _output.Take(20))}\n{Error}";

    private static Task Collect(StreamReader reader, ConcurrentQueue<string> lines) => DedicatedThread.Run(() =>
    {
        while (reader.ReadLine() is { } line)
            lines.Enqueue(line);
    });
}
