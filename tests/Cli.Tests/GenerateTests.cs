namespace DistributedGfl.Cli.Tests;

public sealed class GenerateTests : CommandTest
{
    [Theory]
    [InlineData("--graph chain --vertices 2000", "2")]
    [InlineData("--graph grid:40x50 --width 3", "0.3")]
    [InlineData("--graph grid:10x10x20", "0.1")]
    [InlineData("--graph knn:6 --vertices 2e3", "0.2")]
    [InlineData("--graph power-law:4 --vertices 2000", "0.05")]
    public void SolvingTheOutputRecoversTheTruthBetterThanTheData(string options, string lambda)
    {
        Assert.Equal(0, Generate(options).Code);
        var solve = Run(["solve", "--graph", At("edges.csv"), "--values", At("values.csv"), "--lambda", lambda, "--out", At("fit.csv")]);

        Assert.Equal(0, solve.Code);
        Assert.Equal(1 + 2000, File.ReadLines(At("truth.csv")).Count());
        Assert.Equal(0.2, Error("values.csv"), 0.01);
        Assert.InRange(Error("fit.csv"), 0, 0.1);
    }

    [Fact]
    public void ASmallGridIsWrittenAsExpected()
    {
        Generate("--graph grid:2x2 --width 2 --noise 0");

        Assert.Equal("source,target\n0,1\n0,2\n1,3\n2,3\n", File.ReadAllText(At("edges.csv")));
        Assert.StartsWith("id,value1,value2\n0,0.", File.ReadAllText(At("values.csv")));
        Assert.Equal(File.ReadAllText(At("truth.csv")), File.ReadAllText(At("values.csv")));
    }

    [Fact]
    public void TheSeedDecidesTheFiles()
    {
        string Files(int seed)
        {
            Generate($"--graph knn:3 --vertices 50 --overwrite --seed {seed}");
            return File.ReadAllText(At("edges.csv")) + File.ReadAllText(At("values.csv"));
        }

        Assert.Equal(Files(5), Files(5));
        Assert.NotEqual(Files(5), Files(6));
    }

    [Fact]
    public void AFileThatExistsIsKept()
    {
        File.WriteAllText(At("values.csv"), "mine");
        var (code, _, message) = Generate("--graph grid:3x3");

        Assert.Equal((2, "mine"), (code, File.ReadAllText(At("values.csv"))));
        Assert.Contains("--overwrite", message);
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Fact]
    public void AnInterruptLeavesNoFile()
    {
        Assert.Equal(130,
            Run(["generate", "--graph", "grid:3x3", "--out", Folder], live: false, new CancellationToken(canceled: true)).Code);
        Assert.Empty(Directory.GetFiles(Folder));
    }

    [Theory]
    [InlineData("--graph chain", "--vertices")]
    [InlineData("--graph grid:3x3 --vertices 9", "Leave out --vertices")]
    [InlineData("--graph grid:0x3", "grid:0x3")]
    [InlineData("--graph tree --vertices 9", "power-law:K")]
    [InlineData("--graph knn:999 --vertices 9", "999")]
    [InlineData("--graph knn:6 --vertices 1e9", "limit")]
    [InlineData("--graph chain --vertices 3 --patches 4", "patches")]
    [InlineData("--graph grid:3x3 --noise -1", "--noise")]
    public void BadOptionsAreExplained(string options, string cause)
    {
        var (code, _, message) = Generate(options);

        Assert.Equal(2, code);
        Assert.Contains(cause, message);
    }

    private Ran Generate(string options) => Run(["generate", "--out", Folder, .. options.Split(' ')]);

    /// <summary>The root mean square by which a file's first column of values misses the truth.</summary>
    private double Error(string name) => Math.Sqrt(Column(name).Zip(Column("truth.csv"), (a, b) => (a - b) * (a - b)).Average());

    private IEnumerable<double> Column(string name) =>
        File.ReadLines(At(name)).Skip(1).Select(line => System.Xml.XmlConvert.ToDouble(line.Split(',')[1]));
}
