namespace DistributedGfl.Benchmarks;

/// <summary>Builds the programs that are measured as processes.</summary>
internal static class Dotnet
{
    public static string InRepository(string path)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "DistributedGfl.sln")))
                return Path.Combine(folder.FullName, path);
        }

        throw new BenchmarkException($"{path} is not found, since the benchmarks are not run from the repository. Give --gfl.");
    }

    /// <summary>Publishes a project, and returns the path of its program.</summary>
    public static string Publish(string project, string scratch, string program)
    {
        string folder = Path.Combine(scratch, program + "-published");
        ChildProcess.Run("dotnet", "publish", project, "-c", "Release", "-o", folder, "--disable-build-servers");
        return Path.Combine(folder, program);
    }
}
