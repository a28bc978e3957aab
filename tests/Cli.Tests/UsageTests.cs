using System.Text.RegularExpressions;

namespace DistributedGfl.Cli.Tests;

public sealed partial class UsageTests : CommandTest
{
    [Theory]
    [InlineData("slove", "Did you mean solve?")]
    [InlineData("--graph chain", "needs a command")]
    [InlineData("solve --graph chain --lamda 1", "Did you mean --lambda?")]
    [InlineData("solve --graph chain --output=fit.csv", "Did you mean --out?")]
    [InlineData("solve --graph chain -lambda 1", "Did you mean --lambda?")]
    [InlineData("solve --graph chain --quickly", "option of gfl solve. See")]
    [InlineData("solve edges.csv values.csv", "'edges.csv' follows no option")]
    [InlineData("solve --graph chain --out --json", "--out needs a value")]
    [InlineData("solve --graph chain --trace -", "Name a file")]
    [InlineData("solve --graph chain --values v.csv --edge-columns a", "two columns")]
    [InlineData("solve --graph - --values -", "only one file")]
    [InlineData("predict --fit - --graph -", "only one file")]
    [InlineData("submit --graph chain --out fit.csv", "gfl result")]
    public void AMistakeIsNamedWithWhatWasMeant(string line, string remedy)
    {
        var ran = Run(line.Split(' '));
        Assert.Equal((2, ""), (ran.Code, ran.Output));
        Assert.Contains(remedy, ran.Error);
    }

    [Fact]
    public void AnOptionThatDoesNothingIsNoted() =>
        Assert.Contains("--knn-weights has no effect", Run([.. Pair, "--lambda", "1", "--knn-weights", "inverse"]).Error);

    [Fact]
    public void EveryCommandHasALineOfHelpAndEveryOptionIsInTheManual()
    {
        string manual = string.Concat(Directory.GetFiles(Path.Combine(SharedData.Repository, "docs"), "*.md").Select(File.ReadAllText));
        string[] commands = [.. Entries().Matches(Run("help").Output).Select(match => match.Groups[1].Value)];

        Assert.Equal(15, commands.Length);
        Assert.All(commands, command =>
        {
            string help = Run("help", command).Output;
            Assert.Contains($"Usage: gfl {command}", help);
            Assert.All(help.Split('\n'), line => Assert.InRange(line.Length, 0, 120));
            Assert.All(Entries().Matches(help).Select(match => match.Groups[1].Value).Where(name => name[0] == '-'), option =>
                Assert.Contains(option, manual));
        });
    }

    [GeneratedRegex(@"^  ([a-z-]+) ", RegexOptions.Multiline)]
    private static partial Regex Entries();
}
