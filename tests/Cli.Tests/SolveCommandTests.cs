namespace DistributedGfl.Cli.Tests;

public sealed class SolveCommandTests : CommandTest
{
    [Fact]
    public void TheFitGoesToStandardOutputAndTheSummaryToStandardError()
    {
        var ran = Run([.. Pair, "--lambda", "1"]);
        Assert.Equal((0, "id,value,region\na,1,0\nb,3,1\n"), (ran.Code, ran.Output));
        Assert.StartsWith("optimal: 2 regions", ran.Error);
    }

    [Fact]
    public void JsonIsAloneOnStandardOutput()
    {
        var json = Run([.. Pair, "--lambda", "3", "--json", "--out", At("fit.tsv")]).Json;

        Assert.Equal("id\tvalue\tregion\na\t2\t0\nb\t2\t0\n", File.ReadAllText(At("fit.tsv")));
        Assert.Subset(
            json.EnumerateObject().Select(member => member.Name).ToHashSet(),
            new HashSet<string> { "status", "objective", "bound", "gap", "lambda", "iterations", "regions", "vertices", "edges",
                "method", "partitions", "seconds" });
        Assert.Equal(["read", "solve", "write"], json.GetProperty("seconds").EnumerateObject().Select(member => member.Name));
        Assert.Equal(("optimal", 4, 1), (json.GetProperty("status").GetString(), json.GetProperty("objective").GetDouble(),
            json.GetProperty("regions").GetInt32()));
    }

    [Fact]
    public void WeightsHoldAVertexNearItsData()
    {
        var ran = Run("solve", "--graph", "chain", "--values", Write("v.csv", "id,y,size\na,0,4\nb,4,1\n"), "--weight", "size",
            "--lambda", "1");
        Assert.Equal("id,y,region\na,0.25,0\nb,3,1\n", ran.Output);
    }

    [Fact]
    public void TheCultureOfTheMachineChangesNothing()
    {
        CultureInfo.CurrentCulture =
            new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        Assert.Equal("id,value,region\na,0.5,0\nb,3.5,1\n", Run([.. Pair, "--lambda", "0.5"]).Output);
        Assert.Equal(1.75, Run([.. Pair, "--lambda", "0.5", "--json"]).Json.GetProperty("objective").GetDouble());
    }

    [Theory]
    [InlineData("--lambda -1", "--lambda is '-1'")]
    [InlineData("--lambda 0,5", "--lambda is '0,5'")]
    [InlineData("--lambda NaN", "--lambda is 'NaN'")]
    [InlineData("--lambda 1 --tol 0", "--tol")]
    [InlineData("--lambda 1 --threads 0", "--threads")]
    [InlineData("--lambda 1 --max-iterations 1.5", "--max-iterations")]
    [InlineData("--lambda 1 --method newton", "network-lasso")]
    [InlineData("--lambda 1 --weight size", "'size'")]
    [InlineData("--lambda 1 --colums a", "--colums")]
    [InlineData("--lambda 1 --encoding klingon", "--encoding")]
    [InlineData("--lambda 1 --plot ~a.gif", ".png or .svg")]
    [InlineData("--lambda 1 --out ~fit.geojson", "needs a map")]
    [InlineData("--lambda 1 --out ~fit.xlsx", ".parquet")]
    [InlineData("--lambda 1 --out ~fit.gpkg", ".parquet")]
    [InlineData("--lambda 1 --report ~map.png", "--plot")]
    [InlineData("--lambda 1 --out ~values.csv", "would overwrite")]
    [InlineData("--lambda 1 --out ~fit.csv --trace ~fit.csv", "would overwrite")]
    [InlineData("--lambda 1 --matching ~none.csv", "no such file")]
    public void BadUsageIsNamedAndNothingIsWritten(string options, string cause)
    {
        var ran = Run([.. Pair, .. options.Split(' ').Select(word => word[0] == '~' ? At(word[1..]) : word)]);

        Assert.Equal((2, ""), (ran.Code, ran.Output));
        Assert.Contains(cause, ran.Error);
        Assert.Matches("^error: [^\n]+\n$", ran.Error.ReplaceLineEndings("\n"));
        Assert.Equal(["edges.csv", "values.csv"], Directory.GetFiles(Folder).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void ABadMatchingIsNamedByItsIds()
    {
        var ran = Run("solve", "--graph", "chain", "--values", Write("v.csv", "id,y\nx,0\ny,4\nz,1\n"), "--lambda", "1",
            "--matching", Write("m.csv", "source,target\nx,z\n"));
        Assert.Equal(2, ran.Code);
        Assert.Contains("m.csv: the pair 'x', 'z'", ran.Error);
    }

    [Fact]
    public void ALimitWritesTheBestFitAndATraceOfEveryIteration()
    {
        var ran = Run([.. Endless(), "--max-iterations", "5", "--json", "--out", At("fit.csv"), "--trace", At("trace.csv")]);

        Assert.Equal((3, "iteration-limit"), (ran.Code, ran.Json.GetProperty("status").GetString()));
        Assert.Equal(22_501, File.ReadAllLines(At("fit.csv")).Length);
        Assert.Equal("iteration,objective,bound,seconds", File.ReadLines(At("trace.csv")).First());
        Assert.Equal(["1", "2", "3", "4", "5"], File.ReadLines(At("trace.csv")).Skip(1).Select(line => line.Split(',')[0]));
    }

    [Fact]
    public void ProgressIsShownOnATerminalAndNotInAPipe()
    {
        Assert.SkipWhen(Environment.GetEnvironmentVariable("TERM") is "dumb",
            "TERM names no terminal that can redraw a line.");
        string[] args = [.. Endless(), "--time-limit", "1.5", "--json"];
        Assert.Contains("iteration ", Run(args, live: true, CancellationToken.None).Error);
        Assert.DoesNotContain("iteration ", Run(args).Error);
    }

    [Fact]
    public void HelpShowsTheObjectiveAndAnExample()
    {
        var ran = Run("solve", "--help");
        Assert.Equal(0, ran.Code);
        Assert.All(["minimise", "gfl solve --graph", "--lambda"], words => Assert.Contains(words, ran.Output));
    }

    [Theory]
    [InlineData("edges.csv", "values.csv", 0.320530709792960)]
    [InlineData("authors/Chicago_Edge.csv", "authors/Chicago_Data.csv", 0.3205296804231)]
    public void ChicagoReachesItsPublishedOptimum(string edges, string values, double optimum)
    {
        var json = Run("solve", "--graph", SharedData.Path("chicago/" + edges), "--values", SharedData.Path("chicago/" + values),
            "--lambda", "0.025", "--json").Json;
        Assert.Equal(optimum, json.GetProperty("objective").GetDouble(), 1e-6 * optimum);
    }

    [Fact]
    public void GraphConvertsAndDescribes()
    {
        string gal = Write("w.gal", "4\na 2\nb c\nb 1\na\nc 1\na\nd 0\n");

        var json = Run("graph", "--graph", gal, "--out", At("edges.csv"), "--json").Json;

        Assert.Equal("source,target\na,b\na,c\n", File.ReadAllText(At("edges.csv")));
        Assert.Equal([4, 2, 2, 1, 2], ((string[])["vertices", "edges", "components", "islands", "merged"]).Select(name =>
            json.GetProperty(name).GetInt32()));
        Assert.Contains("islands     1: 'd'", Run("graph", "--graph", gal).Output);
        Assert.Equal("source,target\n0,1\n0,2\n1,3\n2,3\n", Run("graph", "--graph", "grid:2x2", "--out", "-").Output);
    }
}
