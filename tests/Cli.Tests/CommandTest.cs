using System.Text;
using System.Text.Json;

namespace DistributedGfl.Cli.Tests;

/// <summary>What a command printed, and how it ended.</summary>
public sealed record Ran(int Code, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;
}

/// <summary>A folder of its own for each test, and a way to run gfl in this process.</summary>
public abstract class CommandTest : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("gfl-test-").FullName;

    /// <summary>Two neighbours with the values 0 and 4. Up to lambda 2, each moves by lambda towards the other.</summary>
    protected string[] Pair =>
        ["solve", "--graph", Write("edges.csv", "source,target\na,b\n"), "--values", Write("values.csv", "id,value\na,0\nb,4\n")];

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static Ran Run(params string[] args) => Run(args, live: false, CancellationToken.None);

    protected static Ran Run(string[] args, bool live, CancellationToken interrupt)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        int code = Commands.Run(args, new Terminal(output, error, live, interrupt));
        return new Ran(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>The path of a file in the test's folder.</summary>
    protected string At(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }

    /// <summary>A solve that cannot end by itself in any reasonable time: rho is far too small.</summary>
    protected string[] Endless() =>
    [
        "solve", "--graph", "grid:150x150", "--values",
            Write("noise.csv", string.Join('\n', Enumerable.Range(0, 22_500).Select(i => i * 7919 % 101))),
        "--lambda", "500", "--rho", "1e-6", "--threads", "1",
    ];
}
