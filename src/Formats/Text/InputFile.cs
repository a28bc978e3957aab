using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace DistributedGfl.Formats;

/// <summary>A file, a pipe or standard input ("-"), gzipped or not, that can be read any number of times.</summary>
internal sealed class InputFile
{
    private readonly ArraySegment<byte>? _held;

    private InputFile(string name, ArraySegment<byte>? held)
    {
        Name = name;
        _held = held;
        using var stored = OpenStored();
        StoredLength = stored.Length;
        IsCompressed = stored.ReadByte() == 0x1f && stored.ReadByte() == 0x8b;
        using var content = Open();
        byte[] head = new byte[4096];
        Head = head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>The extension in lower case, with its dot and without a final ".gz".</summary>
    public string Extension => ExtensionOf(Name);

    public bool IsCompressed { get; }

    public bool IsZip => Head is [(byte)'P', (byte)'K', 3, 4, ..];

    public long StoredLength { get; }

    /// <summary>An upper bound on the length of the content: deflate shrinks nothing more than 1032 times.</summary>
    public long MostBytes => IsCompressed ? StoredLength * 1032 : StoredLength;

    /// <summary>The first bytes of the content.</summary>
    public byte[] Head { get; }

    public static string ExtensionOf(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToLowerInvariant();

    public static InputFile Of(InputFile archive, ZipArchiveEntry entry)
    {
        Limits.RequireMemory(archive.Name, $"the {entry.Length:N0} bytes of {entry.Name}", 4.0 * entry.Length);
        using var stream = entry.Open();
        return new InputFile($"{archive.Name}/{entry.FullName}", Drain(archive.Name, stream));
    }

    /// <summary>Whether an entry is neither a folder nor one of the notes that macOS adds.</summary>
    public static bool IsContent(ZipArchiveEntry entry) => entry.Name is not ("" or ['.', '_', ..]);

    public static InputFile At(string path, CancellationToken cancellation = default)
    {
        if (Directory.Exists(path))
            throw InputException.In(path, "this is a folder. Name a file in it.");
        try
        {
            using var stream = path == "-" ? Console.OpenStandardInput() : OpenPath(path);
            if (path != "-" && stream.CanSeek && stream.Length > 0)
                return new InputFile(path, null) is var file && file.IsZip && file.Extension == ".zip" ? file.Unzip() : file;

            // A read from a pipe cannot be cancelled, but the wait for it can.
            string name = path == "-" ? "standard input" : path;
            return new InputFile(name,
                Task.Run(() => Drain(name, stream), cancellation).WaitAsync(cancellation).GetAwaiter().GetResult());
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw InputException.In(path,
                $"there is no such file. Check the name, and the folder {Environment.CurrentDirectory}.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw InputException.In(path, $"the file cannot be read. {e.Message}", e);
        }
    }

    public static void RequireOnePipe(string?[] paths)
    {
        if (Array.IndexOf(paths, "-") != Array.LastIndexOf(paths, "-"))
            throw new InputException("Standard input ('-') can stand for only one file. Name the others.");
    }

    /// <summary>The other files of a shapefile or a dBASE table, which are inputs too.</summary>
    public static IEnumerable<string> WithCompanions(string path) => ExtensionOf(path) is ".shp" or ".dbf"
        ? ((string[])[".dbf", ".shx", ".prj", ".cpg"]).SelectMany(extension => Spellings(path, extension)).Prepend(path)
        : [path];

    /// <summary>The file of the same name with another extension, if there is one.</summary>
    public InputFile? Beside(string extension) => _held is null && Array.Find(Spellings(Name, extension), File.Exists) is { } path
        ? At(path)
        : null;

    public Stream Open() => IsCompressed ? Inflate() : OpenStored();

    /// <summary>The content as a stream that can seek.</summary>
    public Stream OpenSeekable()
    {
        if (!IsCompressed)
            return OpenStored();
        var content = ReadAll();
        return new MemoryStream(content.Array!, 0, content.Count, writable: false);
    }

    public ArraySegment<byte> ReadAll()
    {
        using var stream = Open();
        return Drain(Name, stream);
    }

    private static string[] Spellings(string path, string extension)
    {
        string stem = path[..^(ExtensionOf(path).Length + (path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? 3 : 0))];
        return [stem + extension, stem + extension.ToUpperInvariant(), stem + extension + ".gz"];
    }

    private static FileStream OpenPath(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.SequentialScan);

    private static ArraySegment<byte> Drain(string name, Stream stream)
    {
        byte[] bytes = new byte[Math.Min(stream.CanSeek ? stream.Length + 1 : 1 << 16, Array.MaxLength)];
        for (int count = 0; ;)
        {
            int read = stream.Read(bytes.AsSpan(count));
            if (read == 0)
                return new ArraySegment<byte>(bytes, 0, count);
            if ((count += read) < bytes.Length)
                continue;
            if (count == Array.MaxLength)
                throw InputException.In(name, "pipes, maps, workbooks and zip archives are limited to 2 GB. Give the data as a CSV file.");
            Limits.RequireMemory(name, $"more than {Phrase.Count(count, "byte")}", 3.0 * count);
            Array.Resize(ref bytes, (int)Math.Min(2L * count, Array.MaxLength));
        }
    }

    /// <summary>The only file of a zip archive, or else the archive.</summary>
    private InputFile Unzip() => SheetFormats.Guard(Name, "a zip archive", () =>
    {
        using var archive = new ZipArchive(OpenSeekable());
        return archive.Entries.Where(IsContent).ToList() is [var only] ? Of(this, only) : this;
    });

    [SuppressMessage("Performance", "CA1859", Justification = "Naming the type here would load its assembly for every file.")]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Stream Inflate() => new CheckedGzipStream(Name, OpenStored());

    private Stream OpenStored() =>
        _held is { } held ? new MemoryStream(held.Array!, held.Offset, held.Count, writable: false) : OpenPath(Name);

    /// <summary>Names the file when its compressed data is damaged or cut short.</summary>
    private sealed class CheckedGzipStream(string name, Stream stored) : GZipStream(stored, CompressionMode.Decompress)
    {
        // The runtime otherwise takes a truncated stream for a complete one. It reads this switch once.
        static CheckedGzipStream() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

        public override int Read(byte[] buffer, int offset, int count)
        {
            try
            {
                return base.Read(buffer, offset, count);
            }
            catch (InvalidDataException e)
            {
                throw InputException.In(name, "the gzip data is damaged or cut short. Copy or download the file again.", e);
            }
        }
    }
}
