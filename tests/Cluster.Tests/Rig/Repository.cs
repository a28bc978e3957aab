namespace DistributedGfl.Tests;

internal static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A file of the shared data. The test is skipped where that is absent.</summary>
    public static string Shared(string path)
    {
        string file = Path.Combine(Root, "..", "shared", "data", path);
        Assert.SkipUnless(File.Exists(file), $"../shared/data/{path} is not beside the repository.");
        return file;
    }

    private static string Find(DirectoryInfo folder) => File.Exists(Path.Combine(folder.FullName, "DistributedGfl.sln")) ? folder.FullName : Find(folder.Parent!);
}
