namespace DistributedGfl.Formats;

/// <summary>A file to be written: checked before the work begins, and replaced all at once or not at all.</summary>
internal sealed class OutputFile
{
    private readonly string _target;

    private OutputFile(string name, string target) => (Name, _target) = (name, target);

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>The extension in lower case, with its dot and without a final ".gz".</summary>
    public string Extension => InputFile.ExtensionOf(Name);

    /// <summary>Checks that a path can be written, and is none of the other files of the command.</summary>
    /// <param name="option">The option that gave the path.</param>
    /// <param name="path">The path.</param>
    /// <param name="taken">The inputs, and the outputs that are already claimed.</param>
    public static OutputFile Claim(string option, string path, IEnumerable<string> taken)
    {
        try
        {
            if (IsDevice(Path.GetFullPath(path)) && !File.Exists(Resolve(path)))
                return new OutputFile(path, Path.GetFullPath(path));
            string target = Resolve(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path))
                throw new InputException($"{option} {path} is a folder. Name a file in it.");
            if (!IsDevice(target) && taken.FirstOrDefault(other => IsSameFile(Resolve(other), target)) is { } clash)
                throw new InputException(
                    $"{option} {path} would overwrite {clash}, which this command also uses. Choose another name.");
            if (!Directory.Exists(Path.GetDirectoryName(target)))
                throw new InputException(
                    $"{option} {path}: the folder {Path.GetDirectoryName(target)} does not exist. Create it, or choose another.");
            if (!IsDevice(target))
                File.OpenHandle(Draft(target), FileMode.CreateNew, FileAccess.Write, options: FileOptions.DeleteOnClose)
                    .Dispose();
            return new OutputFile(path, IsDevice(Path.GetFullPath(path)) ? Path.GetFullPath(path) : target);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{option} {Phrase.Quote(path)} cannot be written. {e.Message} Choose another place.", e);
        }
    }

    /// <summary>Writes beside the target and then renames. A name that ends in ".gz" is gzipped.</summary>
    public void Write(Action<Stream> content)
    {
        string draft = Draft(_target);
        try
        {
            if (OpenIfStream() is { } stream)
            {
                Fill(stream, content);
                return;
            }

            var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
                File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(_target));
            Fill(file, content);
            File.Move(draft, _target, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw InputException.In(Name, $"the file cannot be written. {e.Message} Free some space, or choose another place.",
                e);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    private static string Draft(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $".gfl-{Path.GetRandomFileName()}");

    private static bool IsDevice(string path) =>
        (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    /// <summary>The full path with every symbolic link followed, in its folders too.</summary>
    private static string Resolve(string path, int depth = 0)
    {
        string full = Path.GetFullPath(path);
        if (depth > Limits.Nesting)
            throw new IOException("Its links form a loop.");
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        folder = Resolve(folder, depth);
        full = Path.Combine(folder, Path.GetFileName(full));
        return new FileInfo(full).LinkTarget is { } link ? Resolve(Path.Combine(folder, link), depth + 1) : full;
    }

    /// <summary>
    /// Hard links, and names that differ in case on some systems, are one file if a lock on one blocks the other.
    /// </summary>
    private static bool IsSameFile(string first, string second)
    {
        FileInfo one = new(first), other = new(second);
        if (first == second || !one.Exists || !other.Exists || one.Length == 0 || one.Length != other.Length
            || one.LastWriteTimeUtc != other.LastWriteTimeUtc)
            return first == second;
        try
        {
            using var held = File.OpenHandle(first, share: FileShare.None);
            using var blocked = File.OpenHandle(second, share: FileShare.None);
            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }

    /// <summary>A device or a named pipe must be written to, not replaced.</summary>
    private FileStream? OpenIfStream()
    {
        if (!IsDevice(_target) && new FileInfo(_target) is not { Exists: true, Length: 0 })
            return null;
        var stream = new FileStream(_target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (IsDevice(_target) || !stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }

    private void Fill(Stream stream, Action<Stream> content)
    {
        using (stream)
        {
            if (Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase))
                Compress(stream, content);
            else
                content(stream);
        }
    }

    private static void Compress(Stream stream, Action<Stream> content)
    {
        using var zipped =
            new System.IO.Compression.GZipStream(stream, System.IO.Compression.CompressionLevel.Fastest, leaveOpen: true);
        content(zipped);
    }
}
