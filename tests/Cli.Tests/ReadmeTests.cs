namespace DistributedGfl.Cli.Tests;

public class ReadmeTests : CommandTest
{
    private const string FromSource = "dotnet run -c Release --project src/Cli -- ";

    private static readonly string[] Lines = File.ReadAllLines(Path.Combine(SharedData.Repository, "README.md"));

    public static TheoryData<string> Commands => [.. Lines.Select(line => line.Replace(FromSource, "gfl ")).Where(line =>
        line.StartsWith("gfl ", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Commands))]
    public void EachCommandRunsAndWritesItsFiles(string command)
    {
        string[] words = command.Split(' ')[1..];
        string[] outputs = [.. words.Where((_, i) => i > 0 && words[i - 1] is "--out" or "--report")];

        var ran = Run([.. words.Select(word =>
            outputs.Contains(word) ? At(word) : word.Contains('/') ? Path.Combine(SharedData.Repository, word) : word)]);

        Assert.True(ran.Code == 0, ran.Error);
        Assert.NotEmpty(outputs);
        Assert.All(outputs, name => Assert.True(File.ReadLines(At(name)).Count() > 10));
    }

    [Fact]
    public void TheProgramGivesTheFitWorkedByHand()
    {
        var solution = Solver.Solve(
            new Problem(Graph.Chain(4), [0, 0.1, 5, 5.1], lambda: 0.5), cancellationToken: TestContext.Current.CancellationToken);

        Assert.Contains("Solution solution = Solver.Solve(new Problem(Graph.Chain(4), [0, 0.1, 5, 5.1], lambda: 0.5));", Lines);
        Assert.Equal([0.3, 0.3, 4.8, 4.8], solution.Values.ToArray().Select(x => Math.Round(x, 9)));
    }
}
