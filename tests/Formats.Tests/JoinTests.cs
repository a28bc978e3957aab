namespace DistributedGfl.Formats.Tests;

public sealed class JoinTests : FileTest
{
    private const string Path3 = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n";

    [Theory]
    [InlineData("01,02\n", "id,v\n2,5\n1,6\n", "2=5 1=6", "leading zeros")]
    [InlineData("1,2\n", "id,v\n002,5\n001,6\n", "002=5 001=6", "leading zeros")]
    [InlineData("1.0,1e+05\n", "id,v\n100000,5\n1,6\n", "100000=5 1=6", "spelling")]
    [InlineData("Köln,São Paulo\n", "id,v\nKo\u0308ln,5\nSa\u0303o\u00a0Paulo,6\n", "Ko\u0308ln=5 Sa\u0303o\u00a0Paulo=6",
        "spelling")]
    [InlineData("7,9\n", "count,tract\n1,9\n1,7\n", "9=1 7=1", "'tract'")]
    [InlineData("0,1\n", "5\n6\n", "0=5 1=6", "from 0")]
    [InlineData("1,2\n", "5\n6\n", "1=5 2=6", "from 1")]
    [InlineData("0,1\n", "v\n1\n0\n", "0=1 1=0", "from 0")]
    [InlineData("1,2\n", ",node,v\n1,2,0.5\n2,1,1.5\n", "2=0.5 1=1.5", "'node'")]
    [InlineData("left,right\na,b\n", "id,v\na,5\nb,6\n", "a=5 b=6", "header")]
    public void IdsAreFoundAndTheGuessIsNoted(string edges, string values, string expected, string note)
    {
        var data = Join(edges, values);
        Assert.Equal(0, data.Graph.Repeats);
        Assert.Equal(expected, ShowRows(data));
        Assert.Equal([new Edge(0, 1, 1)], data.Graph.Edges);
        Noted(note);
    }

    [Fact]
    public void IdsThatDifferByZerosStayApartWhenBothExist()
    {
        var data = Join("1,2\n01,2\n", "id,v\n01,1\n1,2\n2,3\n");
        Assert.Equal("01-2 1-2", Show(data.Graph, data.Ids));
        Refused(() => Join("001,2\n", "id,v\n01,1\n1,2\n2,3\n"), "line 1", "'001'");
    }

    [Theory]
    [InlineData("1,2\n", "5\n6\n7\n", "--first-id")]
    [InlineData("0,1\n1,2\n", "5\n6\n", "'2' is not in")]
    [InlineData("1,2\n2,3\n", "p,q,v\n1,2,.5\n2,3,.5\n3,1,.5\n", "--id")]
    [InlineData("a,b\n", "v\n1\n2\n", "--id")]
    [InlineData("source,target\na,B\n", "id,v\na,1\nb,2\n", "nearest is 'b'")]
    public void ADoubtfulJoinIsRefusedWithItsRemedy(string edges, string values, string remedy) =>
        Refused(() => Join(edges, values), remedy);

    [Fact]
    public void CountsThatHappenToBeIdsStayValues() =>
        Assert.Equal("0=1,0.5 1=1,0.5 2=0,0.5 3=2,0.5 4=1,0.5",
            ShowRows(Join("0,1\n1,2\n2,3\n3,4\n", "n,v\n1,.5\n1,.5\n0,.5\n2,.5\n1,.5\n")));

    [Theory]
    [InlineData("id,v\n2,1\n1,1\n3,1\n", "1-2 2-3")]
    [InlineData("id,v\n1,1\n0,1\n2,1\n", "0-1 1-2")]
    [InlineData("id,v\nx,1\nz,1\ny,1\n", "x-z y-z")]
    [InlineData("v\n7\n8\n9\n", "1-2 2-3")]
    public void AGraphWithoutIdsFollowsTheTablesNumbersOrElseItsOrder(string values, string expected)
    {
        var data = Join(Path3, values);
        Assert.Equal(expected, Show(data.Graph, data.Ids));
    }

    [Fact]
    public void SizesThatDisagreeAreRefused()
    {
        Refused(() => Join(Path3, "id,v\n0,1\n1,1\n2,1\n3,1\n"), "3 vertices", "has 4");
        Refused(() => Load("grid:2x3", Write("v.csv", "1\n2\n")), "6 cells", "for 2");
    }

    [Fact]
    public void AWeightsFileNamesItsColumnOfIds()
    {
        var data = Load(Write("w.gal", "0 3 layer Q\n1 1\n2\n2 1\n1\n3 0\n"), Write("v.csv", "p,q,v\n1,3,.5\n2,2,.5\n3,1,.5\n"),
            "v");
        Assert.Equal([new Edge(1, 2, 1)], data.Graph.Edges);
    }

    [Fact]
    public void AnIndexOfIdsAgreesWithADictionary()
    {
        var random = new Random(1);
        var (ids, expected) = (new IdIndex(), new Dictionary<string, int>());
        for (int i = 0; i < 20_000; i++)
        {
            string id = i < 100 ? $"{i + 5}" : random.Next(4) switch
            {
                0 => $"{random.Next(3000)}",
                1 =>
                $"{random.Next(3000):D5}",
                2 => $"v{random.Next(3000)}",
                _ => $"{random.NextInt64()}"
            };
            Assert.Equal(expected.GetValueOrDefault(id, -1), ids.Find(id));
            expected.TryAdd(id, expected.Count);
            Assert.Equal(expected[id], ids.Add(id));
        }

        Assert.Equal(expected.OrderBy(pair => pair.Value).Select(pair => pair.Key), ids.All());
    }
}
