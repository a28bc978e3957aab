using System.IO.Compression;

namespace DistributedGfl.Formats.Tests;

public sealed class MapTests : FileTest
{
    /// <summary>Two squares that share arc 0, and one layer that is smaller.</summary>
    internal const string TopoJson = """
        {"type":"Topology","transform":{"scale":[0.5,2],"translate":[10,20]},
         "arcs":[[[1,0],[0,1]],[[1,1],[-1,0],[0,-1],[1,0]],[[1,0],[1,0],[0,1],[-1,0]]],
         "objects":{"whole":{"type":"Polygon","arcs":[[1,2]]},"parts":{"type":"GeometryCollection","geometries":[
          {"type":"Polygon","id":"a","arcs":[[0,1]]},{"type":"MultiPolygon","id":"b","arcs":[[[2,-1]]]},{"type":null,"id":"c"}]}}}
        """;

    internal static string Box(string properties, double left, double bottom, double right, double top) =>
        $$$"""{"type":"Feature","properties":{{{{properties}}}},"geometry":{"type":"Polygon","coordinates":"""
        + FormattableString.Invariant($"[[[{left},{bottom}],[{right},{bottom}],[{right},{top}],[{left},{top}],[{left},{bottom}]]]") + "}}";

    internal static string Collection(params IEnumerable<string> features) =>
        $$"""{"type":"FeatureCollection","features":[{{string.Join(',', features)}}]}""";

    /// <summary>Unit squares in a row, with these properties.</summary>
    internal static string Strip(params string[] properties) =>
        Collection(properties.Select((text, i) => Box(text, i, 0, i + 1, 1)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ContiguityOfRandomBoxesAgreesWithTheirIntervals(bool rook)
    {
        // Bricks of uneven lengths meet at corners, along whole sides, and where a corner lies on a side.
        var random = new Random(3);
        var boxes = new List<(int Left, int Bottom, int Right, int Top)>();
        for (int row = 0; row < 12; row++)
        {
            for (int left = 0, length; left < 30; left += length + (random.Next(6) == 0 ? 1 : 0))
                boxes.Add((left, row, left + (length = random.Next(1, 4)), row + 1));
        }

        var expected = from i in Enumerable.Range(0, boxes.Count)
                       from j in Enumerable.Range(i + 1, boxes.Count - i - 1)
                       let across = Math.Min(boxes[i].Right, boxes[j].Right) - Math.Max(boxes[i].Left, boxes[j].Left)
                       let along = Math.Min(boxes[i].Top, boxes[j].Top) - Math.Max(boxes[i].Bottom, boxes[j].Bottom)
                       where across >= 0 && along >= 0 && (!rook || across + along > 0)
                       select new Edge(i, j, 1);
        string path = Write("m.geojson",
            Collection(boxes.Select(box => Box("", box.Left * 0.1, box.Bottom * 0.1, box.Right * 0.1, box.Top * 0.1))));
        Options = Options with { Rook = rook };

        Assert.Equal(expected, GraphSource.Open(path, Options).Alone(Options).Graph.Edges);
    }

    [Fact]
    public void AreasThatOverlapAreNeighbours() =>
        Assert.Equal("1-2", EdgesOf(Write("m.json", Collection(Box("", 0, 0, 2, 2), Box("", 1, 1, 3, 3), Box("", 5, 5, 6, 6)))));

    [Fact]
    public void ATopologyGivesItsLargestLayer()
    {
        string path = Write("t.json", TopoJson);
        Assert.Equal("a-b", EdgesOf(path));
        Noted("'parts'");
        var bounds =
            MapLayer.Read(InputFile.At(path, TestContext.Current.CancellationToken), Options).Shapes[1]!.EnvelopeInternal;
        Assert.Equal((10.5, 11, 20, 22), (bounds.MinX, bounds.MaxX, bounds.MinY, bounds.MaxY));
        Options = Options with { Layer = "states" };
        Refused(() => EdgesOf(path), "--layer", "'whole'");
    }

    [Fact]
    public void TheSamplesRookNeighboursAreTheCountiesThatShareAnArc()
    {
        Options = Options with { Rook = true };
        string[] listed = EdgesOf(SharedData.Path("us-counties/edges.csv")).Split(' ');
        var known = File.ReadLines(SharedData.Path("us-counties/values.csv")).Select(line => line[..5]).ToHashSet();
        string[] found = EdgesOf(SharedData.Path("us-counties/counties-albers-10m.json")).Split(' ');
        Assert.Equal(listed, found.Where(edge => known.IsSupersetOf(edge.Split('-'))));
    }

    [Fact]
    public void AShapefileIsReadLooseOrZipped()
    {
        string zip = Path.Combine(Folder, "map.zip");
        using (var archive = ZipFile.Open(zip, ZipArchiveMode.Create))
        {
            foreach (string extension in new[] { ".shp", ".dbf", ".cpg" })
                archive.CreateEntryFromFile(Fixture("squares" + extension), "folder/squares" + extension);
        }

        Options = Options with { MapId = "code", Rook = true };
        Assert.All([Fixture("squares.shp"), zip], path => Assert.Equal("001-002 001-003 002-004 003-004", EdgesOf(path)));
        Assert.Equal("001=0.5 002=4 003=NaN 004=-2.25 005=1", ShowRows(Load(zip, null, "rate")));
    }

    [Fact]
    public void ADeletedRecordTakesItsShapeWithIt()
    {
        byte[] table = File.ReadAllBytes(Fixture("squares.dbf"));
        table[BitConverter.ToUInt16(table, 8)] = (byte)'*';
        Write("m.dbf", table);
        Options = Options with { MapId = "code", Rook = true };
        Assert.Equal("002-004 003-004", EdgesOf(Write("m.shp", File.ReadAllBytes(Fixture("squares.shp")))));
    }

    [Fact]
    public void AShapefileOrTableThatIsCutShortIsRefusedWithTheFigures()
    {
        Refused(() => EdgesOf(Write("m.shp", File.ReadAllBytes(Fixture("squares.shp"))[..300])), "656 bytes", "300");
        Refused(() => Load("chain", Write("t.dbf", File.ReadAllBytes(Fixture("squares.dbf"))[..200])), "5 records", "200 bytes");
    }

    [Fact]
    public void AnAreaWithoutARowIsMissingAndARowWithoutAnAreaIsAnIsland()
    {
        var data = Load(
            Write("m.json", Strip("\"n\":1,\"geoid\":\"07\"", "\"n\":2,\"geoid\":\"08\"", "\"n\":3,\"geoid\":\"09\"")),
            Write("v.csv", "code,rate\n9,.5\n44,.25\n7,1\n"));
        Assert.Equal(["9", "44", "7", "08"], data.Ids.All());
        Assert.Equal("08-7 08-9", Show(data.Graph, data.Ids));
        Assert.Equal([2, 3, 0], data.Map!.VertexOfFeature);
        Noted("1 area with no row");
        Noted("1 row with no area");
    }

    [Fact]
    public void NamesArePreferredToTwoColumnsThatOnlyCount()
    {
        string map = Write("m.json", Strip("\"fid\":1,\"name\":\"x\"", "\"fid\":2,\"name\":\"y\"", "\"fid\":3,\"name\":\"z\""));
        var data = Load(map, Write("v.csv", ",area,rate\n1,y,.5\n2,x,.5\n3,z,.5\n"));
        Assert.Equal("x-y y-z", Show(data.Graph, data.Ids));
    }

    [Theory]
    [InlineData("id,rate\nq,1\nr,1\ns,1\n", "--map-id")]
    [InlineData("id,rate\n1,1\n2,1\n3,1\n", "counts from 0")]
    [InlineData("id,rate\nx,1\ny,1\nz,1\n", "two ways")]
    public void ADoubtfulJoinIsRefused(string values, string cause) => Refused(
        () => Load(Write("m.json", Strip("\"k\":0,\"a\":\"x\",\"b\":\"y\"", "\"k\":1,\"a\":\"y\",\"b\":\"z\"",
            "\"k\":2,\"a\":\"z\",\"b\":\"x\"")), Write("v.csv", values)), cause);

    [Fact]
    public void FeaturesThatShareAnIdAreOneVertex()
    {
        Options = Options with { MapId = "k" };
        Assert.Equal("x-y x-z", EdgesOf(Write("m.json", Strip("\"k\":\"y\"", "\"k\":\"x\"", "\"k\":\"x\"", "\"k\":\"z\""))));
        Noted("merged 1 feature");
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 5)]
    [InlineData(3, 1)]
    public void NearestNeighboursAgreeWithAllPairs(int dimension, int k)
    {
        var random = new Random(dimension);
        double[][] points =
            [.. Enumerable.Range(0, 400).Select(_ => Enumerable.Range(0, dimension).Select(_ => random.NextDouble()).ToArray())];
        var expected = Enumerable.Range(0, points.Length).SelectMany(i => Enumerable.Range(0, points.Length).Where(j => j != i)
            .OrderBy(j => points[i].Zip(points[j], (a, b) => (a - b) * (a - b)).Sum()).Take(k));
        Assert.Equal(expected, NearestNeighbours.Find([.. points.SelectMany(point => point)], dimension, k, Options).Neighbours);
    }

    [Fact]
    public void LatitudeAndLongitudeAreMeasuredOnTheGlobe()
    {
        // One degree of a great circle is 111.195 km, here across the date line.
        Options = Options with { DistanceWeights = DistanceWeights.Inverse };
        string path = Write("p.csv", "id,lon,lat,v\na,179.5,0,1\nb,-179.5,0,1\nc,170,0,1\nd,170,2,1\n");
        var edges = Load("knn:1", path).Graph.Edges.ToArray();
        Assert.Equal([(0, 1), (2, 3)], edges.Select(edge => (edge.Source, edge.Target)));
        Assert.Equal(111.195, 1 / edges[0].Weight, 3);
        Assert.Equal(222.39, 1 / edges[1].Weight, 2);
        Options = Options with { Degrees = false, DistanceWeights = DistanceWeights.None };
        var plane = Load("knn:1", path);
        Assert.Equal("a-c b-c c-d", Show(plane.Graph, plane.Ids));
    }

    [Fact]
    public void PointsMayComeInAFileOfTheirOwnAndMayCoincide()
    {
        Options = Options with { DistanceWeights = DistanceWeights.Gaussian };
        var request = new DatasetRequest("knn:1", Write("v.csv",
            "id,v\nc,1\na,1\nb,1\nd,1\n"))
        { Coordinates = [Write("p.csv", "id,east,north\na,0,0\nb,0,0\nc,5,0\nd,5,2\n")] };
        var data = Dataset.Load(request, Options);
        Assert.Equal($"a-b c-d:{Phrase.Number(Math.Exp(-0.5))}", Show(data.Graph, data.Ids));
        Assert.Equal([5, 0, 0, 0, 0, 0, 5, 2], data.Points!.Coordinates);
    }

    [Theory]
    [InlineData("id,lat,lon,v\na,0,0,1\nb,95,0,1\n", "line 3")]
    [InlineData("id,x,y,v\na,0,0,1\nb,,0,1\n", "line 3")]
    [InlineData("id,x,y,v\na,0,0,1\n", "fewer neighbours")]
    [InlineData("id,v\na,1\nb,1\n", "--coords")]
    public void BadPointsAreRefused(string text, string cause) => Refused(() => Load("knn:1", Write("p.csv", text)), cause);
}
