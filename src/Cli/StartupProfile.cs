using System.Runtime;

namespace DistributedGfl.Cli;

/// <summary>
/// Has the runtime compile, on a spare core, the methods that an earlier run with the same options needed. The list is kept in
/// the user's cache folder. It only saves time, so any fault with it is ignored, and GFL_NO_CACHE turns it off.
/// </summary>
internal sealed class StartupProfile
{
    private readonly string _shared, _own;

    // The runtime rewrites its profile in place, so each process works on a copy and renames it when it is complete.
    private StartupProfile(string shared) =>
        (_shared, _own) = (shared, shared + "." + Environment.ProcessId.ToString(CultureInfo.InvariantCulture));

    public static StartupProfile? Play(string[] args)
    {
        if (Folder() is not { } folder)
            return null;
        var profile = new StartupProfile(Path.Join(folder, "start-" + Kind(args).ToString("x8", CultureInfo.InvariantCulture)));
        try
        {
            if (File.Exists(profile._shared))
                File.Copy(profile._shared, profile._own, overwrite: true);
            else
                Directory.CreateDirectory(folder);
            ProfileOptimization.SetProfileRoot(folder);
            ProfileOptimization.StartProfile(Path.GetFileName(profile._own));
            File.Delete(profile._own);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The run is merely slower.
        }

        return profile;
    }

    /// <summary>Ends the recording, and keeps it if the run went all the way.</summary>
    public void Finish(bool keep)
    {
        try
        {
            ProfileOptimization.StartProfile(null);
            if (keep && IsStale() && File.Exists(_own))
                File.Move(_own, _shared, overwrite: true);
            else
                File.Delete(_own);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The next run is merely slower.
        }
    }

    /// <summary>Replacing a file waits for the disk, so a list is kept until gfl changes, or for an hour.</summary>
    private bool IsStale() => File.GetLastWriteTimeUtc(_shared) is var written
        && (written < File.GetLastWriteTimeUtc(Path.Join(AppContext.BaseDirectory, "gfl.dll"))
            || DateTime.UtcNow - written > TimeSpan.FromHours(1));

    private static string? Folder()
    {
        string? cache = Environment.GetEnvironmentVariable(OperatingSystem.IsWindows() ? "LOCALAPPDATA" : "XDG_CACHE_HOME");
        if (string.IsNullOrEmpty(cache) && Environment.GetEnvironmentVariable("HOME") is { Length: > 0 } home)
            cache = Path.Join(home, ".cache");
        return Path.IsPathRooted(cache) && Environment.GetEnvironmentVariable("GFL_NO_CACHE") is null
            ? Path.Join(cache, "gfl")
            : null;
    }

    /// <summary>
    /// An FNV-1a hash of what decides which code runs: the build, the command, the options' names and the files' extensions.
    /// </summary>
    private static uint Kind(string[] args)
    {
        uint hash = Mix(2166136261, AppContext.BaseDirectory);
        for (int i = 0; i < args.Length; i++)
        {
            string word = i == 0 || args[i] is ['-', '-', ..] ? args[i].Split('=')[0] : Path.GetExtension(args[i]);
            hash = Mix(hash, word is ['.', <= '9', ..] ? "" : word);
        }

        return hash;
    }

    private static uint Mix(uint hash, string text)
    {
        foreach (char c in text)
            hash = (hash ^ c) * 16777619;
        return hash;
    }
}
