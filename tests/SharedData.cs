namespace DistributedGfl.Tests;

/// <summary>
/// Public data sets that the maintainers keep in a folder named shared beside the repository. Every test project has this file.
/// </summary>
internal static class SharedData
{
    /// <summary>The folder of the solution file.</summary>
    public static string Repository
    {
        get
        {
            var root = new DirectoryInfo(AppContext.BaseDirectory);
            while (root is not null && !File.Exists(System.IO.Path.Combine(root.FullName, "DistributedGfl.sln")))
                root = root.Parent;
            return root?.FullName ?? ".";
        }
    }

    /// <summary>The path of a file under shared/data. The test is skipped where it is absent.</summary>
    public static string Path(string name)
    {
        string path = System.IO.Path.GetFullPath(System.IO.Path.Combine(Repository, "..", "shared", "data", name));
        Assert.SkipUnless(System.IO.Path.Exists(path), $"../shared/data/{name} is not beside the repository.");
        return path;
    }
}
