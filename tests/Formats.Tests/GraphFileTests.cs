namespace DistributedGfl.Formats.Tests;

public sealed class GraphFileTests : FileTest
{
    private const string Weighted = "1-2:2 2-3:0.5";

    internal const string GraphML = """
        <?xml version="1.0"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="n" for="node" attr.name="name"/><key id="v" for="node" attr.name="rate"><default>9</default></key>
          <key id="w" for="edge" attr.name="weight"><default>0.5</default></key>
          <graph edgedefault="undirected">
            <edge source="1" target="2"><data key="w">2</data></edge>
            <node id="1"><data key="n">Ann</data><data key="v">1.5</data></node>
            <node id="2"><data key="n">Bob</data><graph><node id="3"><data key="n"><b>Cy</b></data></node></graph></node>
            <edge source="3" target="2"/>
          </graph>
        </graphml>
        """;

    [Theory]
    [InlineData("e.csv", "source,target,weight\n1,2,2\n2,3,0.5\n", Weighted)]
    [InlineData("e.csv", "Weight;Type;To;From\n2;Undirected;2;1\n0,5;Undirected;3;2\n", Weighted)]
    [InlineData("e.csv", "\"\",\"from\",\"to\",\"weight\"\n\"1\",1,2,2\n\"2\",2,3,0.5\n", Weighted)]
    [InlineData("e.csv", "V1,V2,V3\n1,2,2\n2,3,0.5\n", Weighted)]
    [InlineData("e.txt", "% a comment\n1  2\t2\n2 3 .5\n", Weighted)]
    [InlineData("e.txt", "# Nodes: 3\r\n# FromNodeId\tToNodeId\r\n1\t2\r\n2\t1\r\n2\t3\r\n", "1-2 2-3")]
    [InlineData("e.txt", "1 2 {}\n2 3 {}\n", "1-2 2-3")]
    [InlineData("e.txt", "1 2 {'weight': 2}\n2 3 {'weight': 0.5}\n", Weighted)]
    [InlineData("e.csv", "county,neighbour,distance\n1,2,7\n2,3,8\n", "1-2 2-3")]
    [InlineData("e.csv", "a,b\nb,c\n", "a-b b-c")]
    [InlineData("e.csv", "a,b\n1,2\n2,3\n3,4\na,1\n", "1-2 1-a 2-3 3-4 a-b")]
    [InlineData("e.csv", "New York,New Jersey\nNew York,Vermont\n", "New Jersey-New York New York-Vermont")]
    [InlineData("e.csv", "0,1,2\n1,2,3\n2,0,4\n", "0-1:2 0-2:4 1-2:3")]
    [InlineData("e.csv", "0,1\n1,0\n", "0-1")]
    [InlineData("w.gal", "3\n1 1\n2\n2 2\n1 3\n3 1\n2\n", "1-2 2-3")]
    [InlineData("w.txt", "0 3 layer ID\na 1\nb\nc 0\nb 1\na\n", "a-b")]
    [InlineData("w.gwt", "3\n1 2 2\n2 1 2\n3 2 0.5\n", Weighted)]
    [InlineData("w.txt", "0 3 layer ID\n1 2 2\n3 2 0.5\n", Weighted)]
    [InlineData("m.mtx", "%%MatrixMarket matrix coordinate real symmetric\n% note\n3 3 3\n2 1 2\n3 2 0.5\n3 1 0\n", Weighted)]
    [InlineData("m.txt", "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n3 2\n", "1-2 2-3")]
    [InlineData("m.mtx", "%%MatrixMarket matrix array real general\n3 3\n0\n2\n0\n2\n0\n0.5\n0\n0.5\n0\n", Weighted)]
    [InlineData("m.mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n0.5\n0\n", Weighted)]
    [InlineData("g.graph", "% note\n4 2\n\n3\n2 4\n3\n", "2-3 3-4")]
    [InlineData("g.graph", "3 2 011 2\n7 7 2 2\n7 7 1 2 3 5\n7 7 2 5\n", "1-2:2 2-3:5")]
    [InlineData("g.gr", "c note\np sp 3 3\na 1 2 2\na 2 1 2\na 2 3 0.5\n", Weighted)]
    [InlineData("g.txt", "c note\np edge 3 2\ne 1 2\ne 2 3\n", "1-2 2-3")]
    [InlineData("g.gr", "p tw 3 2\n1 2\n2 3\n", "1-2 2-3")]
    [InlineData("g.xml", GraphML, Weighted)]
    [InlineData("w.csv", "0,2,0\n2,0,0.5\n0,0.5,0\n", Weighted)]
    [InlineData("w.csv", "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,2,0\n\"2\",2,0,0.5\n\"3\",0,0.5,0\n", Weighted)]
    [InlineData("w.csv", ",0,1,2\n0,0,2,0\n1,2,0,0.5\n2,0,0.5,0\n", Weighted)]
    [InlineData("w.csv", "0,1,2,3\n0,2,0,0\n2,0,0.5,0\n0,0.5,0,0\n0,0,0,0\n", Weighted)]
    [InlineData("w.csv", "id;a;b;c\na;;2;\nb;2;;0,5\nc;;0,5;\n", "a-b:2 b-c:0.5")]
    [InlineData("w.csv", ",c,a,b\na,0,0,2\nb,0.5,2,0\nc,0,0,0.5\n", "a-b:2 b-c:0.5")]
    [InlineData("w.csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b b-c")]
    public void EachFormatGivesItsEdgesPlainOrGzipped(string name, string text, string expected)
    {
        Assert.Equal(expected, EdgesOf(Write(name, text)));
        Assert.Equal(expected, EdgesOf(Write(name + ".gz", Gzip(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\r\n"))))));
    }

    [Theory]
    [InlineData("e.csv", "source,target,weight\na,b,1\nb,c,-1\n", "line 3", "-1")]
    [InlineData("e.csv", "source,target,weight\na,b,\n", "line 2", "missing")]
    [InlineData("e.csv", "a,b,1\nc,d,1\nb,a,2\n", "line 3", "--duplicates")]
    [InlineData("e.txt", "1 2 3 4\n2 3 4 5\n", "line 1", "--edge-weight")]
    [InlineData("e.csv", "a\nb\n", "line 1", "two ids")]
    [InlineData("e.csv", "", "e.csv", "empty")]
    [InlineData("w.gal", "2\na 2\nb\nb 1\na\n", "line 3", "promises 2")]
    [InlineData("w.gal", "3\na 1\nb\nb 1\na\n", "line 1", "cut short")]
    [InlineData("w.gal", "2\na 1\nz\nb 0\n", "line 3", "'z'")]
    [InlineData("w.gal", "900000000\na 0\n", "900,000,000", "14 bytes")]
    [InlineData("w.gwt", "2\n1 2 1\n2 3 1\n", "line 3", "more vertices")]
    [InlineData("m.mtx", "%%MatrixMarket matrix coordinate real general\n9 9 900000000\n", "line 2", "900,000,000")]
    [InlineData("m.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n", "promises 2", "has 1")]
    [InlineData("m.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 1\n0 2 1\n", "line 3", "from 1 to 3")]
    [InlineData("m.mtx", "%%MatrixMarket matrix coordinate real general\n2 3 0\n", "2 by 3", "square")]
    [InlineData("m.mtx", "%%MatrixMarket matrix coordinate complex general\n", "line 1", "real matrix")]
    [InlineData("g.graph", "3 2\n2\n1 3\n", "line 1", "3 listings")]
    [InlineData("g.gr", "p sp 3 2\na 1 2 1\n", "line 1", "promises 2")]
    [InlineData("g.gr", "p sp 99999999999 1\na 1 2 1\n", "99999999999", "1000000000")]
    [InlineData("g.graphml", "<graphml><graph>\n<node id='a'/><edge source='a' target='z'/></graph></graphml>", "line 2", "'z'")]
    [InlineData("g.graphml", "<graphml><graph>\n<node id='a'>", "line 2", "XML")]
    [InlineData("g.graphml", "<!DOCTYPE g [<!ENTITY e 'text'>]><graphml><graph><node id='&e;'/></graph></graphml>", "line 1",
        "entity")]
    public void AFaultIsNamed(string name, string text, string place, string cause) =>
        Refused(() => EdgesOf(Write(name, text)), name, place, cause);

    [Fact]
    public void NestingBeyondTheLimitIsRefused()
    {
        Refused(() => EdgesOf(Write("g.graphml",
            "<graphml>" + string.Concat(Enumerable.Range(0, 9999).Select(i => $"<graph><node id='{i}'>")))), "limit of 64");
        Refused(() => EdgesOf(Write("m.json", "{\"a\":" + new string('[', 9999))), "depth of 64");
    }

    [Fact]
    public void AProblemTooLargeForTheMemoryIsRefusedWithTheFigures() =>
        Refused(() => EdgesOf("grid:2000000000" + string.Concat(Enumerable.Repeat("x1", 5000))), "2,000,000,000 vertices",
            "MB of memory", "available");

    [Fact]
    public void OptionsSettleWeightsAndFormats()
    {
        string path = Write("e.csv", "from,to,length,lanes\na,b,7,2\nb,a,7,3\n");
        Options = Options with { EdgeWeight = "lanes", Duplicates = DuplicateEdges.Mean };
        Assert.Equal("a-b:2.5", EdgesOf(path));
        Options = Options with { EdgeWeight = "none", GraphFormat = "metis" };
        Assert.Equal("1-2", EdgesOf(Write("g.txt", "2 1 1\n2 -5\n1 -5\n")));
    }

    [Fact]
    public void GraphMLHasValuesOfItsOwnAndJoinsByAnyAttribute()
    {
        string path = Write("g.graphml", GraphML);
        Assert.Equal("1=1.5 2=9 3=9", ShowRows(Load(path, null)));
        var data = Load(path, Write("v.csv", "person,age\nCy,3\nAnn,1\nBob,2\n"));
        Assert.Equal("Ann-Bob:2 Bob-Cy:0.5", Show(data.Graph, data.Ids));
    }

    [Fact]
    public void TheFactsOfAGraphAreCounted()
    {
        var facts = GraphFacts.Of(Graph.FromEdges(7, [0, 0, 0, 4], [1, 2, 3, 5]));
        Assert.Equal((7, 4, 3, 4, 0, 1, 3), (facts.Vertices, facts.Edges, facts.Components, facts.LargestComponent,
            facts.LeastDegree, facts.MedianDegree, facts.MostDegree));
        Assert.Equal([6], facts.Islands);
    }

    /// <summary>The counts are libpysal's, or those of the files' own documentation.</summary>
    [Theory]
    [InlineData("columbus/columbus.shp", 49, 118, 100)]
    [InlineData("columbus/columbus.json", 49, 118, 100)]
    [InlineData("sids2/sids2.shp", 100, 245, 231)]
    [InlineData("virginia/virginia.shp", 136, 293, 287)]
    [InlineData("columbus/columbus.gal", 49, 118, 118)]
    [InlineData("sids2/sids2.gal", 100, 231, 231)]
    [InlineData("virginia/virginia_rook.gal", 136, 287, 287)]
    [InlineData("virginia/virginia_queen.mtx", 136, 293, 293)]
    [InlineData("baltim/baltim_k4.gwt", 211, 512, 512)]
    [InlineData("mexico/mexico.gal", 32, 70, 70)]
    [InlineData("graphs/lesmis.graphml", 77, 254, 254)]
    [InlineData("graphs/example_weighted.graph", 132, 328, 328)]
    [InlineData("pygfl/edges.csv", 10_000, 19_800, 19_800)]
    public void PublishedFilesGiveTheirKnownCounts(string name, int vertices, int queen, int rook)
    {
        foreach (var options in new[] { Options, Options with { Rook = true } })
        {
            var graph = GraphSource.Open(SharedData.Path("formats/" + name), options).Alone(options).Graph;
            Assert.Equal((vertices, options.Rook ? rook : queen), (graph.VertexCount, graph.EdgeCount));
        }
    }
}
