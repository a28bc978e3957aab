namespace DistributedGfl.Cli.Tests.Models;

public sealed class ModelCommandTests : CommandTest
{
    [Theory]
    [InlineData("a,-1,2\nb,1,2", "--loss poisson --exposure n", "line 2", "negative count -1")]
    [InlineData("a,1,2\nb,3,2", "--loss binomial --trials n", "line 3", "3 successes in only 2 trials")]
    [InlineData("a,1,2\nb,3,-2", "--weight n", "line 3", "weight -2")]
    [InlineData("a,1,\nb,3,2", "--weight n", "line 2", "weight is missing")]
    [InlineData("a,1,2\nb,3,2", "--loss logistic --response y --features n", "line 3", "response 3")]
    [InlineData("a,NA,\nb,,", "--columns y", "values.csv", "nothing to fit")]
    [InlineData("a,1,\nb,,2", "--response y --features n", "values.csv", "nothing to fit")]
    [InlineData("a,1,2\nb,3,2", "--loss poisson", "'y', 'n'", "--columns")]
    [InlineData("a,1,2\nb,3,2", "--loss huber", "--huber-delta", "outlier")]
    [InlineData("a,1,2\nb,3,2", "--trials n", "--trials", "--loss binomial")]
    [InlineData("a,1,2\nb,3,2", "--features n", "--features", "--response")]
    [InlineData("a,1,2\nb,3,2", "--regions 2", "--lambda", "--regions")]
    public void ImpossibleDataAndOptionsAreRefused(string rows, string flags, string place, string fault)
    {
        string[] pair = Pair;
        Write("values.csv", "id,y,n\n" + rows + "\n");

        var ran = Run([.. pair, "--lambda", "1", .. flags.Split(' ')]);

        Assert.Equal((2, ""), (ran.Code, ran.Output));
        Assert.Contains(place, ran.Error);
        Assert.Contains(fault, ran.Error);
    }

    [Fact]
    public void RegionsAndDualsAreWrittenAndStartAnotherSolve()
    {
        string[] solve = ["solve", "--graph", "chain", "--values", Write("y.csv", "id,y\na,0\nb,0\nc,4\n"), "--lambda", "1"];

        Run([.. solve, "--out", At("fit.csv"), "--region-table", At("regions.csv"), "--duals", At("duals.csv")]);
        string[] again = [.. solve, "--method", "network-lasso", "--json"];
        var warm = Run([.. again, "--warm-start", At("fit.csv"), "--warm-duals", At("duals.csv")]).Json;

        Assert.Equal("region,size,y,members\n0,2,0.5,a;b\n1,1,3,c\n", File.ReadAllText(At("regions.csv")));
        Assert.Equal("source,target,y\na,b,-0.5\nb,c,-1\n", File.ReadAllText(At("duals.csv")));
        Assert.Equal((0, 3.25), (warm.GetProperty("iterations").GetInt32(), warm.GetProperty("objective").GetDouble()));
        Assert.NotEqual(0, Run(again).Json.GetProperty("iterations").GetInt32());
    }

    [Fact]
    public void APathWritesItsStepsAndFits()
    {
        var ran = Run(["path", .. Pair[1..], "--lambda", "1,3", "--noise", "1", "--folds", "0", "--fit",
            At("best.csv"), "--fits", At("all.csv")]);

        string[][] rows = [.. ran.Output.Trim().Split('\n').Select(line => line.Split(','))];
        Assert.Equal(0, ran.Code);
        Assert.Equal("step,graph,lambda,sparsity,regions,df,loss,aic,bic,ebic,gcv,cv,cv_se,objective,gap,status,best",
            string.Join(',', rows[0]));
        Assert.Equal(["3", "0", "1", "1", "4", "10", "0", "1", "0", "2", "2", "1", "6", "1"],
            rows[1..].SelectMany(row => row[2..8].Append(row[^1])));
        Assert.Equal("id,value,region\na,1,0\nb,3,1\n", File.ReadAllText(At("best.csv")));
        Assert.Equal("step,lambda,id,value,region\n1,3,a,2,0\n1,3,b,2,0\n2,1,a,1,0\n2,1,b,3,1\n", File.ReadAllText(At("all.csv")));
    }

    [Fact]
    public void LeavingLambdaOutChoosesItAndSaysWhy()
    {
        var random = new Random(1);
        string values = Write("y.csv", string.Join(
            '\n', Enumerable.Range(0, 400).Select(v => ((v / 200) + random.NextDouble()).ToString(CultureInfo.InvariantCulture))));
        string[] solve = ["solve", "--graph", "grid:20x20", "--values", values, "--json"];

        var (ran, named) = (Run(solve), Run([.. solve, "--lambda", "auto"]));
        var compared = Run(["path", .. solve[1..], "--lambda", "auto", "--compare", "chain"]).Json;

        Assert.Equal((0, ran.Error), (ran.Code, named.Error));
        Assert.Contains("least AIC", ran.Error);
        Assert.InRange(ran.Json.GetProperty("noise").GetDouble(), 0.26, 0.36);
        Assert.Equal(["grid:20x20", "chain"],
            compared.GetProperty("steps").EnumerateArray().Select(step => step.GetProperty("graph").GetString()).Distinct());
        Assert.Equal(2, Run([.. solve, "--regions", "2"]).Json.GetProperty("regions").GetInt32());
    }

    [Fact]
    public void NewVerticesGetTheMedianOfTheirNeighbours()
    {
        string fit = Write("fit.csv", "id,y,region\na,1,0\nb,5,1\nc,9,2\nd,,3\n");

        var ran = Run("predict", "--fit", fit, "--graph", Write("new.csv", "source,target,weight\nx,a,1\nx,b,1\nx,c,3\ny,x,1\nz,d,1\n"));

        Assert.Equal((0, "id,y\nx,9\ny,9\nz,\n"), (ran.Code, ran.Output));
        Assert.Contains("1 row left empty", ran.Error);
        Assert.Contains("no id", Run("predict", "--fit", fit, "--graph", Write("other.csv", "source,target\np,q\n")).Error);
    }

    [Fact]
    public void NewRowsGetAResponseFromTheNearestCoefficientsOrTheirOwn()
    {
        string[] predict = ["predict", "--fit", Write("fit.csv", "id,area,intercept,region\na,2,1,0\nb,3,0,1\n"),
            "--values", Write("new.csv", "id,area,x,y,price\nb,10,1,0,20\n")];

        var near = Run([.. predict, "--graph", "knn:1", "--known", Write("old.csv", "id,x,y\nb,9,0\na,0,0\n"), "--response", "price"]);

        Assert.Equal("id,area,intercept,prediction\nb,2,1,21\n", near.Output);
        Assert.Contains("mean squared error in 1 row is 1.", near.Error);
        Assert.Equal("id,area,intercept,prediction\nb,3,0,30\n", Run(predict).Output);
    }
}
