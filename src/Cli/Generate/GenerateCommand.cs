using DistributedGfl.Generating;

namespace DistributedGfl.Cli;

/// <summary>gfl generate: writes a seeded test problem and its true signal.</summary>
internal sealed class GenerateCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Writes a seeded test problem of any size. Its files are edges.csv, values.csv, and truth.csv without the noise.

        Example:
          gfl generate --graph knn:6 --vertices 100000 --out test
          gfl solve --graph test/edges.csv --values test/values.csv --lambda 0.3 --out fit.csv
        """;

    private const string Kinds = "chain, grid:RxC, grid:AxBxC, knn:K or power-law:K";

    private readonly Option<string> _graph = command.Text("--graph", "G", Kinds, required: true);
    private readonly Option<string> _vertices = command.Text("--vertices", "N", "The number of vertices, of any graph but a grid");
    private readonly Option<string> _out = command.Text("--out", "DIR", "The folder for the three files", required: true);
    private readonly Option<string> _width = command.Text("--width", "P", "The number of values on each vertex [default: 1]");
    private readonly Option<string> _noise =
        command.Text("--noise", "S", "The noise's standard deviation; the signal is in 0..1 [default: 0.2]");
    private readonly Option<string> _patches =
        command.Text("--patches", "N", "The number of flat patches [default: 1 in 1500 vertices; power-law: 16]");
    private readonly Option<string> _seed = command.Text("--seed", "N", "Selects the graph, the signal and the noise [default: 1]");
    private readonly Option<bool> _overwrite = command.Switch("--overwrite", "Replaces the three files if they exist");

    public static Command Create(Terminal terminal)
    {
        var command = new Command("generate", Description);
        return command.Does(new GenerateCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        int seed = parsed.Whole(_seed, 0) ?? 1, width = parsed.Whole(_width, 1, SyntheticProblem.MostWidth) ?? 1;
        double noise = parsed.Number(_noise, "a number from 0 to 1e50", value => value is >= 0 and <= 1e50) ?? 0.2;
        var problem = new SyntheticProblem(Graph(parsed, seed), width, noise, seed);

        string folder = parsed.GetRequiredValue(_out);
        if (folder.Length == 0 || File.Exists(folder))
            throw Flag.Bad(_out, folder, "a folder");
        Directory.CreateDirectory(folder);
        long edges = SyntheticCsv.Write(problem, Claim("edges.csv"), Claim("values.csv"), Claim("truth.csv"), terminal.Interrupt);
        terminal.Error.WriteLine(
            $"wrote {Phrase.Count(problem.Graph.VertexCount, "vertex", "vertices")} and {Phrase.Count(edges, "edge")} to {folder}.");
        return ExitCode.Success;

        // These are names that a user's own data is likely to have.
        OutputFile Claim(string name) => Path.Combine(folder, name) is var path && File.Exists(path) && !parsed.GetValue(_overwrite)
            ? throw new InputException($"{path} exists. Choose another folder with --out, or add --overwrite.")
            : OutputFile.Claim(_out.Name, path, []);
    }

    private SyntheticGraph Graph(ParseResult parsed, int seed)
    {
        string text = parsed.GetRequiredValue(_graph);
        string[] words = text.Split(':', 2);
        int[] numbers = words is [_, var list] ? Array.ConvertAll(list.Split('x', 'X'), word => int.TryParse(word, out int n) ? n : 0) : [];
        int? patches = parsed.Whole(_patches, 1), vertices = parsed.Whole(_vertices, 1);
        return (words[0], numbers) switch
        {
            ("chain", []) => new SyntheticGrid([Vertices()], patches, seed),
            ("grid", [_, ..]) when numbers.Min() > 0 => vertices is null
                ? new SyntheticGrid(numbers, patches, seed)
                : throw new InputException($"--graph {text} gives the number of vertices already. Leave out --vertices."),
            ("knn", [> 0]) => new NearestNeighbourGraph(Vertices(), numbers[0], patches, seed),
            ("power-law", [> 0]) => new PowerLawGraph(Vertices(), numbers[0], patches, seed),
            _ => throw Flag.Bad(_graph, text, $"{Kinds}, with whole numbers from 1"),
        };

        int Vertices() => vertices ?? throw new InputException($"--graph {text} needs a size. Add --vertices, as in --vertices 100000.");
    }
}
