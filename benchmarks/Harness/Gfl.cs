using System.Text.Json;

namespace DistributedGfl.Benchmarks;

/// <summary>The published command line. Each call is a new process, and any status but optimal is an error.</summary>
internal sealed class Gfl(string program, string scratch)
{
    public string Program => program;

    /// <summary>Where the last solve wrote its fit.</summary>
    public string Fit { get; } = Path.Combine(scratch, "fit.csv");

    public Sample Solve(SuiteRow row) => row.Check(Read(ChildProcess.RunWithPeak(SolveCommand(row))));

    /// <summary>The time is that of the whole process.</summary>
    public Sample SolveByTheClock(SuiteRow row)
    {
        var child = ChildProcess.Run(SolveCommand(row));
        return row.Check(Read(child)) with { Seconds = child.Seconds };
    }

    /// <summary>Writes a problem of about so many edges, unless it has been written already.</summary>
    public SuiteRow Generate(GraphKind kind, int edges)
    {
        string folder = Path.Combine(scratch, $"{kind.Name}-{edges}");
        if (!Directory.Exists(folder))
            ChildProcess.Run([program, "generate", "--out", folder, .. kind.Arguments(edges)]);
        return new SuiteRow(kind.Name, folder, kind.Lambda, null);
    }

    private static Sample Read(ChildProcess child)
    {
        using var json = JsonDocument.Parse(child.Output);
        JsonElement summary = json.RootElement, seconds = summary.GetProperty("seconds");
        return new Sample(seconds.GetProperty("solve").GetDouble(), summary.GetProperty("objective").GetDouble())
        {
            Bound = summary.GetProperty("bound").GetDouble(),
            Edges = summary.GetProperty("edges").GetDouble(),
            ReadSeconds = seconds.GetProperty("read").GetDouble(),
            WriteSeconds = seconds.GetProperty("write").GetDouble(),
            PeakBytes = child.PeakBytes,
        };
    }

    private string[] SolveCommand(SuiteRow row) =>
    [
        program, "solve", "--graph", Path.Combine(row.Folder, "edges.csv"), "--values", Path.Combine(row.Folder, "values.csv"),
        "--lambda", $"{row.Lambda}", "--out", Fit, "--json",
    ];
}
