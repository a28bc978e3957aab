namespace DistributedGfl.Cli.Tests;

public sealed class StructuredCommandTests : CommandTest
{
    /// <summary>The identity, with the response 0 and 4 listed the other way round.</summary>
    private string[] Regress => ["regress", "--design", Write("x.csv", "id,a,b\nr,1,0\ns,0,1\n"),
        "--response", Write("y.csv", "id,y\ns,4\nr,0\n"), "--tol", "1e-11"];

    private string[] Code => ["code", "--dictionary", Write("d.csv", "id,p,q\nfirst,1,0\nsecond,0,1\n"),
        "--signals", Write("s.csv", "id,q,p\nt1,0,7\nt2,4,7\n"), "--tol", "1e-11"];

    private string[] Image => ["image", "--in", Write("in.pgm", "P2 3 1 10 0 5 10")];

    [Fact]
    public void RegressMatchesRowsByIdAndEdgesByName()
    {
        Assert.Equal("id,coefficient a,1 b,3",
            Rounded(Run([.. Regress, "--lambda", "1", "--graph", Write("g.csv", "source,target\nb,a\n")])));
        Assert.Equal("id,coefficient a,0 b,3", Rounded(Run([.. Regress, "--lambda", "1", "--method", "alin"])));
        Assert.Equal("id,coefficient a,0 b,0 (intercept),2", Rounded(Run([.. Regress, "--lambda", "9", "--intercept"])));
    }

    [Fact]
    public void RegressReadsSparseMatricesAndGroups()
    {
        string identity = Write("i.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1\n2 2\n");
        var ran = Run("regress", "--design", identity, "--response", Write("y.csv", "3\n4\n"),
            "--penalty", identity, "--groups", Write("g.csv", "gene\ngene\n"), "--lambda", "1", "--tol", "1e-11");
        Assert.Equal("id,coefficient 1,2.4 2,3.2", Rounded(ran));
    }

    [Fact]
    public void RegressChoosesLambdaAndListsItsScores()
    {
        string design = Write("x.csv", "a,b\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"{i % 5},{i % 3}\n")));
        string response = Write("y.csv", "y\n" + string.Concat(Enumerable.Range(0, 20).Select(i => $"{(10 * (i % 5)) + (i % 2)}\n")));
        var ran = Run("regress", "--design", design, "--response", response, "--lambda", "cv", "--scores", At("scores.csv"), "--json");
        double[][] scores = [.. File.ReadLines(At("scores.csv")).Skip(1).Select(line => line.Split(',').Select(Parse).ToArray())];
        Assert.Equal(scores.MinBy(score => score[1])![0], ran.Json.GetProperty("lambda").GetDouble());
        Assert.InRange(scores.Min(score => score[1]), 0.1, 1);
    }

    [Fact]
    public void CodeMatchesChannelsByName() => Assert.Equal("id,first,second t1,7,1 t2,7,3", Rounded(Run([.. Code, "--lambda", "1"])));

    [Fact]
    public void ImageSmoothsByItsMapAndFillsItsMask()
    {
        Assert.Equal("0.1,0.5,0.9", Rounded(Run([.. Image, "--lambda", "0.1"])));
        Assert.Equal("0,0.55,0.95", Rounded(Run([.. Image, "--lambda", "0.1", "--strength", Write("map.csv", "0,0,1\n")])));
        Assert.Equal("0.1,0.4,0.4", Rounded(Run([.. Image, "--lambda", "0.1", "--mask",
            Write("mask.pgm", "P2 3 1 255 0 0 1"), "--tv", "isotropic", "--tol", "1e-10"])));
        Assert.Equal(0, Run([.. Image, "--lambda", "0.1", "--patch", "1x2", "--out", At("out.png")]).Code);
        Assert.Equal("0.1,0.5,0.9", Rounded(Run("image", "--in", At("out.png"), "--lambda", "0"), digits: 2));
    }

    [Fact]
    public void OrderFitsALine()
    {
        var ran = Run("solve", "--graph", "chain", "--values", Write("v.csv", "id,v\na,0\nb,3\nc,3\n"),
            "--order", "1", "--lambda", "9", "--tol", "1e-10");
        Assert.Equal("id,v,region a,0.5,0 b,2,1 c,3.5,2", Rounded(ran));
    }

    [Theory]
    [InlineData("linearized")]
    [InlineData("trails")]
    [InlineData("checkerboard")]
    public void EachMethodSolvesThePair(string method) =>
        Assert.Equal("id,value,region a,1,0 b,3,1", Rounded(Run([.. Pair, "--lambda", "1", "--method", method, "--tol", "1e-11"])));

    [Theory]
    [InlineData("regress", "--cluster embedded", "cannot run on a cluster")]
    [InlineData("code", "--cluster embedded", "cannot run on a cluster")]
    [InlineData("image", "--cluster embedded", "cannot run on a cluster")]
    [InlineData("solve", "--order 1 --cluster embedded", "cannot run on a cluster")]
    [InlineData("solve", "--method trails --cluster embedded", "cannot run on a cluster")]
    [InlineData("solve", "--order 1 --loss absolute", "squared loss")]
    [InlineData("solve", "--order 6", "from 0 to 5")]
    [InlineData("regress", "--graph grid:2x2", "4 cells")]
    [InlineData("regress", "--folds 3", "--lambda cv")]
    [InlineData("image", "--blur box:4", "odd N")]
    [InlineData("image", "--patch 2x2", "does not fit")]
    public void RefusesInPlainWords(string command, string options, string words)
    {
        string[] start = command switch { "regress" => Regress, "code" => Code, "image" => Image, _ => Pair };
        var ran = Run([.. start, "--lambda", "1", "--out", At("out.csv"), .. options.Split(' ')]);
        Assert.Equal(2, ran.Code);
        Assert.Contains(words, ran.Error);
        Assert.False(File.Exists(At("out.csv")));
    }

    [Theory]
    [InlineData("a,b\n1,2\n3,NA\n", "x.csv, line 3: the value in column 'b' is missing")]
    [InlineData("a,a\n1,2\n3,4\n", "both called 'a'")]
    [InlineData("a,b\n1,2\n3,4\n5,6\n", "it has 2 rows")]
    [InlineData("id,a\nr,2\nr,4\n", "line 3: the id 'r' is repeated")]
    [InlineData("id,a\nr,2\nz,4\n", "no row has the id 'z'")]
    public void NamesTheFaultInADesign(string design, string words)
    {
        string[] args = [.. Regress, "--lambda", "1"];
        Write("x.csv", design);
        Assert.Contains(words, Run(args).Error);
    }

    private static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static string Rounded(Ran ran, int digits = 3)
    {
        Assert.True(ran.Code == 0, ran.Error);
        return string.Join(' ', ran.Output.TrimEnd().Split('\n').Select(line => string.Join(',', line.Split(',')
            .Select(cell => char.IsLetter(cell[0])
                || cell[0] == '(' ? cell : (Math.Round(Parse(cell), digits) + 0.0).ToString(CultureInfo.InvariantCulture)))));
    }
}
