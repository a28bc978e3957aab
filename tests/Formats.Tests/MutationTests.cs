namespace DistributedGfl.Formats.Tests;

/// <summary>Damages a valid file in many seeded ways. Each reading must end in a result or in a message for the user.</summary>
public sealed class MutationTests : FileTest
{
    private static readonly int Rounds =
        int.Parse(Environment.GetEnvironmentVariable("GFL_MUTATIONS") ?? "250", CultureInfo.InvariantCulture);

    private static readonly string[] Splices =
        ["\n", "\r", "\"", ",", ";", "\t", " ", "-", "#", "0", "99999", "99999999999", "1e400", "NaN", "null", "[]", "{}", "<a>",
            "\ufeff", "\\ud800", "id", "Total"];

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["values.csv"] = "Title\n\nid,name,value\n1,\"A, b\",0.5\n2,B,NA\n3,C,\"1,234.5\"\n",
        ["values.txt"] = "\"value\"\n\"1\" 0.5\n\"2\" 4\n\"3\" 7\n",
        ["values.tsv"] = "id\tvalue\n1\t0.5\n2\t4e3\n3\t-7\n",
        ["values.ssv"] = "id;value\r\n1;0,5\r\n2;1.234\r\n3;7\r\n",
        ["edges.csv"] = "source,target,weight\n1,2,0.5\n2,3,1\n3,1,2\n",
        ["edges.txt"] = "# Nodes: 3\n# From\tTo\n1\t2\n2\t3\n",
        ["matrix.csv"] = ",a,b,c\na,0,1,2\nb,1,0,0\nc,2,0,0\n",
        ["g.gal"] = "0 3 layer id\n1 1\n2\n2 2\n1 3\n3 1\n2\n",
        ["g.gwt"] = "3\n1 2 0.5\n2 3 1\n",
        ["g.mtx"] = "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2\n3 2 0.5\n",
        ["dense.mtx"] = "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n0.5\n0\n",
        ["g.graph"] = "3 2 11\n7 2 2\n7 1 2 3 5\n7 2 5\n",
        ["g.gr"] = "c note\np sp 3 2\na 1 2 2\na 2 3 1\n",
        ["g.graphml"] = GraphFileTests.GraphML,
        ["g.topojson"] = MapTests.TopoJson.Replace("\"a\"", "1").Replace("\"b\"", "2").Replace("\"c\"", "3"),
        ["g.geojson"] = MapTests.Strip("\"id\":1,\"v\":0.5", "\"id\":2,\"v\":null", "\"id\":3,\"v\":2"),
    };

    public static TheoryData<string> Names => [.. Texts.Keys, "squares.shp", "squares.dbf", "edges.csv.gz"];

    [Theory]
    [MemberData(nameof(Names))]
    public void ADamagedFileGivesAResultOrACleanError(string name)
    {
        byte[] original = name.EndsWith(".gz", StringComparison.Ordinal) ? Gzip(Encoding.UTF8.GetBytes(Texts[name[..^3]]))
            : Texts.TryGetValue(name, out string? text) ? Encoding.UTF8.GetBytes(text) : File.ReadAllBytes(Fixture(name));
        bool isTable = name.StartsWith("values", StringComparison.Ordinal) || name == "squares.dbf";
        string other = isTable ? Write("other.csv", "1,2\n2,3\n") : Write("other.csv", name switch
        {
            "squares.shp" => "1\n2\n3\n4\n5\n",
            "matrix.csv" => "id,v\na,1\nb,2\nc,3\n",
            _ => "id,v\n1,1\n2,2\n3,3\n",
        });
        Read(original);

        var random = new Random(name.Sum(c => c));
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            byte[] damaged = original;
            for (int changes = random.Next(1, 4); changes > 0 && damaged.Length > 0; changes--)
                damaged = Mutate(damaged, random);
            var fault = Record.Exception(() => Read(damaged));
            Assert.True(fault is null or InputException, $"{Convert.ToBase64String(damaged)}\n{fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Rounds - 1);

        void Read(byte[] content) => _ = isTable ? Load(other, Write(name, content)) : Load(Write(name, content), other);
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 12));
        return random.Next(7) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 or 4 => [.. bytes[..at], (byte)(random.Next(2) == 0 ? random.Next(256) : bytes[at] ^ (1 << random.Next(8))),
                .. bytes[(at + 1)..]],
            _ => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Splices[random.Next(Splices.Length)]),
                .. bytes[(at + random.Next(2))..]],
        };
    }
}
