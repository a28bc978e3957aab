using System.Runtime.InteropServices;
using System.Text;

namespace DistributedGfl.Silo;

/// <summary>
/// Chunks as files, ROOT/FOLDER/SHELF/NAME. Each is written under another name, flushed to the disk and renamed. Waiting for a disk
/// would starve the thread pool, so each access has a thread of its own.
/// </summary>
internal sealed class DirectoryChunkStore(string root) : IChunkStore, IDisposable
{
    /// <summary>ENOSPC, EDQUOT on Linux and macOS, and Windows's two codes for a full disk.</summary>
    private static readonly int[] NoSpace = [28, 122, 69, unchecked((int)0x80070070), unchecked((int)0x80070027)];

    private static readonly TimeSpan LongestAccess = TimeSpan.FromSeconds(30);

    private readonly object _gate = new();
    private FileStream? _claim;
    private int _accesses;
    private bool _closed;

    /// <summary>Makes the folder, checks that it can be written to, and holds it until the store is disposed.</summary>
    /// <param name="alone">Whether the silo keeps its job records here too, which no other may then change.</param>
    public void Claim(bool alone)
    {
        try
        {
            Directory.CreateDirectory(root);
            string path = Path.Combine(root, alone ? "lock" : $"silo-{Guid.NewGuid():N}");
            var ending = alone ? FileOptions.None : FileOptions.DeleteOnClose;
            _claim = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, ending);
            if (!alone)
                _claim.Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The data folder {root} cannot be written to, or another development silo has it. "
                + $"Give another with --data. {error.Message}",
                error);
        }
    }

    /// <summary>
    /// Refuses new accesses and waits for those under way, so that none outlives the claim: grains do not wait for their chores.
    /// </summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _closed = true;
            for (bool heard = true; _accesses > 0 && heard;)
                heard = Monitor.Wait(_gate, LongestAccess);
        }

        _claim?.Dispose();
    }

    public Task Put(Guid folder, string shelf, string name, ReadOnlyMemory<byte> bytes) => Access(() =>
    {
        string directory = PathOf(folder, shelf), draft = Path.Combine(directory, $"{Guid.NewGuid():N}.draft");
        bool isNew = !Directory.Exists(directory);
        Directory.CreateDirectory(directory);
        try
        {
            using (var file = File.OpenHandle(draft, FileMode.CreateNew, FileAccess.Write))
            {
                RandomAccess.Write(file, bytes.Span, 0);
                RandomAccess.FlushToDisk(file);
            }

            File.Move(draft, Path.Combine(directory, name), overwrite: true);
        }
        catch (IOException)
        {
            File.Delete(draft);
            throw;
        }

        foreach (string changed in isNew ? [directory, PathOf(folder), root] : new[] { directory })
            FlushNames(changed);
        return true;
    });

    public Task<byte[]?> Get(Guid folder, string shelf, string name) =>
        Access(() => IfThere(() => File.ReadAllBytes(PathOf(folder, shelf, name))));

    public Task Remove(Guid folder, string shelf, string name) => Access(() => IfThere(() =>
    {
        File.Delete(PathOf(folder, shelf, name));
        FlushNames(PathOf(folder, shelf));
        return true;
    }));

    public Task Clear(Guid folder, Predicate<string> chosen) => Access(() => IfThere(() =>
    {
        string[] shelves = Directory.GetDirectories(PathOf(folder));
        string[] gone = Array.FindAll(shelves, shelf => chosen(Path.GetFileName(shelf)));
        foreach (string shelf in gone)
            IfThere(() => Delete(shelf, recursive: true));
        return gone.Length == shelves.Length && Delete(PathOf(folder), recursive: false);
    }));

    private static bool Delete(string directory, bool recursive)
    {
        Directory.Delete(directory, recursive);
        return true;
    }

    private static T? IfThere<T>(Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return default;
        }
    }

    /// <summary>On Unix a rename survives a power cut only once its directory is flushed, which .NET has no call for.</summary>
    private static void FlushNames(string directory)
    {
        if (OperatingSystem.IsWindows() || Open(Encoding.UTF8.GetBytes(directory + '\0'), 0) is not (>= 0 and var descriptor))
            return;
        using var handle = new Microsoft.Win32.SafeHandles.SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(handle);
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    private Task<T> Access<T>(Func<T> access) => DedicatedThread.Run(() =>
    {
        lock (_gate)
            _accesses += _closed ? throw new IOException($"The silo has stopped, and has let go of the data folder {root}.") : 1;
        try
        {
            return access();
        }
        catch (IOException error) when (NoSpace.Contains(error.HResult))
        {
            throw new RefusedException(ClusterError.StorageFull, $"The data folder {root} is full. Delete old jobs, or make space.");
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message);
        }
        finally
        {
            lock (_gate)
            {
                _accesses--;
                Monitor.PulseAll(_gate);
            }
        }
    });

    private string PathOf(Guid folder, string shelf = "", string name = "") => Path.Combine(root, folder.ToString("N"), shelf, name);
}
