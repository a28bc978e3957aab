namespace DistributedGfl.Cli.Tests.Models;

public sealed class PublicDataTests : CommandTest
{
    [Fact]
    public void SacramentosChosenLambdaPredictsBetterThanNoneAndThanOneRegression()
    {
        string[] lines = File.ReadAllLines(SharedData.Path("sacramento/features.csv")), houses = lines[1..];
        new Random(1).Shuffle(houses);
        string known = Write("known.csv", string.Join('\n', [lines[0], .. houses[197..]])),
            held = Write("held.csv", string.Join('\n', [lines[0], .. houses[..197]]));
        string[] near = ["--graph", "knn:5", "--coords", "latitude,longitude", "--knn-weights", "inverse", "--response", "price_z"];

        double chosen = Error("auto"), alone = Error("0"), together = Error("1e6");

        TestContext.Current.TestOutputHelper?.WriteLine($"chosen {chosen}, lambda 0 {alone}, one regression {together}");
        Assert.InRange(chosen, 0, 0.95 * Math.Min(alone, together));

        double Error(string lambda)
        {
            var solve = Run(["solve", .. near, "--values", known, "--features", "beds_z,baths_z,sqft_z",
                "--ridge", "0.1", "--lambda", lambda, "--out", At("fit.csv")]);
            Assert.True(solve.Code == 0, solve.Error);
            return Run(["predict", .. near, "--fit", At("fit.csv"), "--known", known, "--values", held, "--json"])
                .Json.GetProperty("error").GetDouble();
        }
    }

    [Fact]
    public void SacramentoIsProvenInDollarsAndSquareFeet()
    {
        var ran = Run(
            "solve", "--graph", SharedData.Path("sacramento/edges.csv"), "--values", SharedData.Path("sacramento/features.csv"),
            "--response", "price", "--features", "beds,baths,sqft", "--ridge", "0.1", "--lambda",
                "1e6", "--json", "--max-iterations", "6400");

        Assert.True(ran.Code == 0, ran.Error);
    }

    /// <summary>This cell line has a gain on chromosome 10 and a loss on 11.</summary>
    [Fact]
    public void CoriellIsFilledInAndShowsItsKnownChanges()
    {
        string path = SharedData.Path("cgh/coriell.csv");

        var ran = Run("solve", "--graph", "chain", "--values", path, "--columns", "Coriell.05296");

        double[] fit = Column(ran.Output, 1);
        string[] chromosomes = [.. File.ReadLines(path).Skip(1).Select(line => line.Split(',')[1])];
        Assert.Equal((0, chromosomes.Length), (ran.Code, fit.Length));
        Assert.Contains("missing values", ran.Error);
        Assert.InRange(On("10").Max(), 0.4, 0.7);
        Assert.InRange(On("11").Min(), -0.9, -0.4);
        Assert.InRange(On("2").Max(Math.Abs), 0, 0.2);

        IEnumerable<double> On(string chromosome) => fit.Where((_, row) => chromosomes[row] == chromosome);
    }

    /// <summary>
    /// North Carolina had 667 sudden infant deaths in 329,962 births from 1974 to 1978: none in some counties, and 15 in 1,570 in
    /// Anson.
    /// </summary>
    [Fact]
    public void SidsCountsBecomeRatesAroundTheStatesOwn()
    {
        string[] solve = ["solve", "--graph", SharedData.Path("formats/sids2/sids2.shp"), "--columns",
            "SID74", "--loss", "poisson", "--exposure", "BIR74"];

        var (chosen, fused) = (Run(solve), Run([.. solve, "--lambda", "1000"]));

        Assert.Equal((0, 0), (chosen.Code, fused.Code));
        Assert.All(Column(fused.Output, 1), rate => Assert.Equal(667.0 / 329_962, rate, 1e-12));
        Assert.All(Column(chosen.Output, 1), rate => Assert.InRange(rate, 1e-4, 15.0 / 1570));
        Assert.InRange(Column(chosen.Output, 2).Max(), 2, 70);
    }

    private static double[] Column(string csv, int column) =>
        [.. csv.Trim().Split('\n').Skip(1).Select(line => double.Parse(line.Split(',')[column], CultureInfo.InvariantCulture))];
}
