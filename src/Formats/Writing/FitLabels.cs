namespace DistributedGfl.Formats;

/// <summary>The ids and column names of a fit: all that is needed to write a solution without the input files.</summary>
internal sealed record FitLabels(IdIndex Ids, IReadOnlyList<string> Columns)
{
    private const int Version = 1;

    /// <summary>
    /// The names of all columns: "id", the fitted ones, "region". A fitted column gives way if its name is taken.
    /// </summary>
    public string[] Header()
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "id", "region" };
        return ["id", .. Columns.Select(name => Unused(name, taken)), "region"];
    }

    /// <summary>The name, with as many "_fit" as it takes to differ from those taken, to which it is added.</summary>
    public static string Unused(string name, HashSet<string> taken)
    {
        while (!taken.Add(name))
            name += "_fit";
        return name;
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(Columns.Count);
        foreach (string column in Columns)
            writer.Write(column);
        Ids.Save(writer);
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or come from a later version.</exception>
    public static FitLabels FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            if (reader.ReadInt32() is not Version and var version)
                throw new InvalidDataException(
                    $"The job's ids are stored in version {version}, and this gfl reads version {Version}. Update gfl.");
            var columns = new List<string>();
            for (int count = reader.ReadInt32(); count > 0; count--)
                columns.Add(reader.ReadString());
            return new FitLabels(IdIndex.Load(reader), columns);
        }
        catch (Exception e) when (e is IOException or FormatException)
        {
            throw new InvalidDataException("The stored ids are damaged.", e);
        }
    }
}
