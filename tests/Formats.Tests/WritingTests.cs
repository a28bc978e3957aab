using System.Text.Json;

namespace DistributedGfl.Formats.Tests;

public sealed class WritingTests : FileTest
{
    /// <summary>Version 1: the columns "x" and "é", and the ids "007" and "b".</summary>
    private const string StoredLabels =
        "01000000" + "02000000" + "0178" + "02C3A9" + "02000000" + "FFFFFFFFFFFFFFFF" + "03303037" + "0162";

    internal static Solution Fit(double[] values, params int[] regions) =>
        new(new Outcome(SolveStatus.Optimal, 2, 2, 0.5, 0, SolveMethod.Auto, 1), values, regions, regions.Max() + 1);

    [Theory]
    [InlineData(false, "'=1+1", "'@x")]
    [InlineData(true, "=1+1", "@x")]
    public void IdsComeBackAsGivenAndFormulasStayText(bool exact, string formula, string call)
    {
        using var text = new MemoryStream();
        var labels = Labels(["007", "a,\"b\"", "=1+1", "@x", "-5"], "region");

        int guarded = FitCsv.Write(text, labels, Fit([0.1, -0.0, double.NaN, 1e-9, 0.1], 0, 1, 2, 3, 4), exact);

        Assert.Equal($"id,region_fit,region\n007,0.1,0\n\"a,\"\"b\"\"\",0,1\n{formula},,2\n{call},1E-09,3\n-5,0.1,4\n",
            Encoding.UTF8.GetString(text.ToArray()));
        Assert.Equal(exact ? 0 : 2, guarded);
    }

    [Fact]
    public void ManyThreadsWriteEveryNumberExactlyAndInOrder()
    {
        var random = new Random(5);
        double[] pool = [.. Enumerable.Range(0, 20_000).Select(_ =>
            (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-99, 99)))], values = random.GetItems(pool, 200_000);
        using var text = new MemoryStream();

        FitCsv.Write(text, new FitLabels(IdIndex.Range(1, 100_000), ["p", "q"]), Fit(values, [.. Enumerable.Range(0, 100_000)]),
            false, threads: 4);

        var expected = Enumerable.Range(0, 100_000).Select(v =>
            FormattableString.Invariant($"{v + 1},{values[2 * v]:R},{values[(2 * v) + 1]:R},{v}\n"));
        Assert.Equal("id,p,q,region\n" + string.Concat(expected), Encoding.UTF8.GetString(text.ToArray()));
    }

    [Fact]
    public void AFullDiskStopsAllWritingThreads() => Assert.Throws<NotSupportedException>(() =>
        FitCsv.Write(new MemoryStream(new byte[200_000]), new FitLabels(IdIndex.Range(0, 200_000), ["v"]),
            Fit(new double[200_000], new int[200_000]), false, threads: 4));

    [Fact]
    public void ParquetKeepsIdsAsTextAndMissingAsNull()
    {
        string path = Path.Combine(Folder, "fit.parquet");
        OutputFile.Claim("--out", path, []).Write(stream =>
            FitParquet.Write(stream, Labels(["007", "=b"], "p", "q"), Fit([0.1, double.NaN, 3, 4], 0, 1)));
        Assert.Equal("007=0.1,NaN,0 =b=3,4,1", ShowRows(Load("chain", path)));
    }

    [Fact]
    public void GeoJsonKeepsThePropertiesAndAddsTheFit()
    {
        const string Own = "\"k\":\"x\",\"rate\":1.50,\"more\":{\"big\":12345678901234567890,\"list\":[null]}";
        var data = Load(Write("m.json", MapTests.Strip(Own, "\"k\":\"y\"", "\"k\":\"z\"")),
            Write("v.csv", "k,rate\ny,1\nx,2\noff,3\n"));

        var features = WriteGeoJson(data, Fit([5, 6, 7, double.NaN], 0, 1, 2, 3));

        Assert.Equal(
            [$"{{{Own},\"rate_fit\":6,\"region\":1}}", """{"k":"y","rate_fit":5,"region":0}""",
                """{"k":"z","rate_fit":null,"region":3}""", """{"rate_fit":7,"region":2}"""],
            features.Select(feature => feature.GetProperty("properties").GetRawText()));
        Assert.Equal("[[[0,0],[1,0],[1,1],[0,1],[0,0]]]",
            features[0].GetProperty("geometry").GetProperty("coordinates").GetRawText());
        Assert.Equal(("off", JsonValueKind.Null),
            (features[3].GetProperty("id").GetString(), features[3].GetProperty("geometry").ValueKind));
    }

    [Fact]
    public void GeoJsonOfAShapefileOrOfPointsKeepsTheTypesOfCells()
    {
        var area = WriteGeoJson(Load(Fixture("squares.shp"), null, "rate"), Fit([5, 6, 7, 8, 9], 0, 1, 2, 3, 4))[0];
        Assert.Equal("""{"NAME":"Łódź","CODE":"001","RATE":0.5,"URBAN":1,"RATE_fit":5,"region":0}""",
            area.GetProperty("properties").GetRawText());
        var point = WriteGeoJson(Load("knn:1", Write("p.csv", "id,lat,lon,v\n01,50,8,1\n02,51,9,2\n")), Fit([5, 6], 0, 1))[1];
        Assert.Equal("""{"id":"02","lat":51,"lon":9,"v":2,"v_fit":6,"region":1}""", point.GetProperty("properties").GetRawText());
        Assert.Equal("[9,51]", point.GetProperty("geometry").GetProperty("coordinates").GetRawText());
    }

    [Fact]
    public void StoredLabelsKeepTheirFormat()
    {
        Assert.Equal(StoredLabels, Convert.ToHexString(Labels(["007", "b"], "x", "é").ToBytes()));
        var labels = FitLabels.FromBytes(Convert.FromHexString(StoredLabels));
        Assert.Equal(["007", "b", "x", "é"], labels.Ids.All().Concat(labels.Columns));
        Assert.Equal(["5", "6"], FitLabels.FromBytes(new FitLabels(IdIndex.Range(5, 2), ["x"]).ToBytes()).Ids.All());
        Assert.Throws<InvalidDataException>(() => FitLabels.FromBytes(Convert.FromHexString("02" + StoredLabels[2..])));
        Assert.Throws<InvalidDataException>(() => FitLabels.FromBytes(Convert.FromHexString(StoredLabels[..^2])));
    }

    [Fact]
    public void AWriteThatFailsLeavesTheOldFileAndNoOther()
    {
        string path = Write("fit.csv", "old");
        Refused(
            () =>
            {
                OutputFile.Claim("--out", path, []).Write(stream =>
                {
                    stream.Write(new byte[100_000]);
                    throw new IOException("No space left.");
                });
                return null;
            },
            "fit.csv", "No space left");
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(Folder));
    }

    [Fact]
    public void NoNameForAnInputCanBeClaimed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        string input = Write("values.csv", "1\n"), hard = Path.Combine(Folder, "hard.csv");
        System.Diagnostics.Process.Start("ln", [input, hard]).WaitForExit();
        string soft = File.CreateSymbolicLink(Path.Combine(Folder, "soft.csv"), "values.csv").FullName;
        string folder = Directory.CreateSymbolicLink(Path.Combine(Folder, "alias"), Folder).FullName;
        foreach (string name in new[] { input, Path.Combine(Folder, ".", "values.csv"), hard, soft,
            Path.Combine(folder, "values.csv") })
        {
            Refused(() => OutputFile.Claim("--out", name, [input]), "would overwrite");
            Refused(() => OutputFile.Claim("--out", input, [name]), "would overwrite");
        }

        Refused(() => OutputFile.Claim("--out", Folder, []), "is a folder");
        Refused(() => OutputFile.Claim("--out", Path.Combine(Folder, "none", "fit.csv"), []), "does not exist");
    }

    [Fact]
    public void AnOutputIsWrittenThroughItsLinkAndKeepsItsPermissions()
    {
        if (OperatingSystem.IsWindows())
            Assert.Skip("Windows has no such permissions.");
        else
            File.SetUnixFileMode(Write("real.csv", "old"), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        var link = File.CreateSymbolicLink(Path.Combine(Folder, "link.csv"), "real.csv");

        OutputFile.Claim("--out", link.FullName, []).Write(stream => stream.Write("new"u8));

        var real = new FileInfo(Path.Combine(Folder, "real.csv"));
        Assert.Equal(("new", UnixFileMode.UserRead | UnixFileMode.UserWrite),
            (File.ReadAllText(real.FullName), real.UnixFileMode));
    }

    private static FitLabels Labels(string[] names, params string[] columns)
    {
        var ids = new IdIndex();
        Array.ForEach(names, name => ids.Add(name));
        return new FitLabels(ids, columns);
    }

    private static JsonElement[] WriteGeoJson(Dataset data, Solution fit)
    {
        using var text = new MemoryStream();
        FitGeoJson.Write(text, data, new FitLabels(data.Ids, data.ValueNames), fit);
        return [.. JsonDocument.Parse(text.ToArray()).RootElement.GetProperty("features").EnumerateArray()];
    }
}
