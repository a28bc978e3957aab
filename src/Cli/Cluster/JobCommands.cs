namespace DistributedGfl.Cli;

/// <summary>gfl status, jobs, cancel and delete.</summary>
internal static class JobCommands
{
    public static Argument<string> AddJob(Command command)
    {
        var job = new Argument<string>("JOB") { Description = "The id that 'gfl submit' printed" };
        command.Arguments.Add(job);
        return job;
    }

    public static Command Status(Terminal terminal)
    {
        var command = new Command("status", "Shows where a job stands.");
        var (job, cluster, json) = (AddJob(command), new ClusterFlags(command), command.Switch("--json", "Prints a JSON object"));
        return command.Does(parsed => cluster.Use(parsed, async client =>
        {
            var status = await client.GetJob(parsed.GetRequiredValue(job)).GetStatusAsync(terminal.Interrupt);
            terminal.Print(parsed.GetValue(json) ? JobText.Json(status) : JobText.Describe(status));
            return ExitCode.Success;
        }));
    }

    public static Command Jobs(Terminal terminal)
    {
        var command = new Command("jobs", "Lists the jobs of a cluster, the oldest first.");
        var (cluster, json) = (new ClusterFlags(command), command.Switch("--json", "Prints a JSON array"));
        return command.Does(parsed => cluster.Use(parsed, async client =>
        {
            var jobs = await client.ListJobsAsync(terminal.Interrupt);
            terminal.Print(parsed.GetValue(json) ? $"[{string.Join(",\n ", jobs.Select(JobText.Json))}]" : JobText.Table(jobs));
            return ExitCode.Success;
        }));
    }

    public static Command Cancel(Terminal terminal)
    {
        var command = new Command("cancel", "Stops a job. If it was running, 'gfl result' gives the best fit that it had.");
        var (id, cluster) = (AddJob(command), new ClusterFlags(command));
        return command.Does(parsed => cluster.Use(parsed, async client =>
        {
            var job = client.GetJob(parsed.GetRequiredValue(id));
            await job.CancelAsync(terminal.Interrupt);
            terminal.Print($"{job.Id}: {Flag.Spell((await job.AwaitEnd(terminal.Interrupt)).State)}");
            return ExitCode.Success;
        }));
    }

    public static Command Delete(Terminal terminal)
    {
        var command = new Command("delete", "Stops a job if it is running, and removes it with its result.");
        var (id, cluster) = (AddJob(command), new ClusterFlags(command));
        return command.Does(parsed => cluster.Use(parsed, async client =>
        {
            var job = client.GetJob(parsed.GetRequiredValue(id));
            await job.DeleteAsync(terminal.Interrupt);
            terminal.Print($"{job.Id}: deleted");
            return ExitCode.Success;
        }));
    }
}
