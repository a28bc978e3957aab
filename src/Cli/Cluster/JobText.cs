using System.Text.Json.Nodes;
using DistributedGfl.Client;

namespace DistributedGfl.Cli;

/// <summary>The status of jobs, as JSON for programs and as text for people.</summary>
internal static class JobText
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Json(JobStatus job) => new JsonObject
    {
        ["id"] = job.Id,
        ["state"] = Flag.Spell(job.State),
        ["iterations"] = job.Iterations,
        ["gap"] = job.Gap is { } gap && double.IsFinite(gap) ? gap : null,
        ["attempt"] = job.Attempt,
        ["seconds"] = job.Elapsed.TotalSeconds,
        ["vertices"] = job.Snapshot.Vertices,
        ["edges"] = job.Snapshot.Edges,
        ["partitions"] = job.Snapshot.Partitions,
        ["silos"] = new JsonArray([.. job.Silos.Select(silo => JsonValue.Create(silo))]),
        ["coordinator"] = job.Snapshot.Coordinator,
        ["checkpoint"] = job.Snapshot.Checkpoints is [.., var newest] ? newest : null,
        ["submitted"] = Time(job.Submitted),
        ["expires"] = job.Expires is { } expires ? Time(expires) : null,
        ["message"] = job.Message,
    }.ToJsonString();

    public static string Describe(JobStatus job)
    {
        var size = job.Snapshot;
        (string Name, string? Value)[] lines =
        [
            ("job", job.Id),
            ("state", Flag.Spell(job.State)),
            ("iterations", job.Iterations.ToString(Invariant)),
            ("gap", Gap(job)),
            ("attempt", job.Attempt.ToString(Invariant)),
            ("seconds", Seconds(job)),
            ("problem", $"{Phrase.Count(size.Vertices, "vertex", "vertices")}, {Phrase.Count(size.Edges, "edge")}, "
                + $"{Phrase.Count(size.Partitions, "partition")}"),
            ("silos", job.Silos.Count == 0 ? null : string.Join(", ", job.Silos.Distinct())),
            ("checkpoint", size.Checkpoints is [.., var newest] ? $"iteration {newest}" : null),
            ("submitted", Time(job.Submitted)),
            ("expires", job.Expires is { } expires ? Time(expires) : null),
            ("message", job.Message),
        ];
        return string.Join('\n', lines.Where(line => line.Value is not null).Select(line => $"{line.Name,-12}{line.Value}"));
    }

    public static string Table(IReadOnlyList<JobStatus> jobs)
    {
        string[][] rows =
        [
            ["JOB", "STATE", "EDGES", "ITERATIONS", "GAP", "ATTEMPT", "SECONDS", "SUBMITTED"],
            .. jobs.Select(job => new[]
            {
                job.Id, Flag.Spell(job.State), job.Snapshot.Edges.ToString(Invariant), job.Iterations.ToString(Invariant), Gap(job) ?? "-",
                job.Attempt.ToString(Invariant), Seconds(job), Time(job.Submitted),
            }),
        ];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length) + 2)];
        return string.Join('\n', rows.Select(row => string.Concat(row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd()));
    }

    private static string? Gap(JobStatus job) => job.Gap?.ToString("0.0e+0", Invariant);

    private static string Seconds(JobStatus job) => job.Elapsed.TotalSeconds.ToString("F1", Invariant);

    private static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", Invariant);
}
