using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>What gfl adds to the start of the runtime. The runs are short, so there are five times as many.</summary>
internal sealed class StartBenchmark() : Benchmark("start", "The whole gfl process on Chicago against an empty .NET program")
{
    protected override void Measure(Settings settings)
    {
        var (row, gfl) = (settings.Row("chicago"), settings.Gfl);
        string empty = PublishEmptyProgram(settings.Scratch);
        var samples = Sample.Alternate(
            5 * settings.Runs, () => gfl.SolveByTheClock(row), () => new Sample(ChildProcess.Run(empty).Seconds));
        using var table = new MarkdownTable("gfl solve", "Empty program", "Ratio");
        table.Row(Time(samples[0].Seconds), Time(samples[1].Seconds), AtMost(samples[0].Seconds / samples[1].Seconds, 4));
    }

    private static string PublishEmptyProgram(string scratch)
    {
        string folder = Directory.CreateDirectory(Path.Combine(scratch, "empty")).FullName;
        File.WriteAllText(Path.Combine(folder, "Program.cs"), "return;");
        File.WriteAllText(Path.Combine(folder, "empty.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net{Environment.Version.ToString(2)}</TargetFramework>
              </PropertyGroup>
            </Project>
            """);
        return Dotnet.Publish(folder, scratch, "empty");
    }
}
