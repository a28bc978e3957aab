using System.CommandLine;
using DistributedGfl.Experiments;

Dictionary<string, Action<Notebook>> papers = new()
{
    ["yu"] = Yu.Run,
    ["dijkstra"] = Dijkstra.Run,
    ["baumgaertner"] = Baumgaertner.Run,
    ["isaac"] = Isaac.Run,
    ["lin"] = Lin.Run,
};

var chosen = new Argument<string[]>("paper") { Description = "The papers, by first author [default: all]" }
    .AcceptOnlyFromAmong([.. papers.Keys]);
var folder = new Option<string>("--out")
{
    Description = "The folder for tables and plots",
    DefaultValueFactory = _ => "artifacts/experiments",
};
var data = new Option<string>("--data")
{
    Description = "The folder that holds chicago/ and cgh/",
    DefaultValueFactory = _ => "../shared/data",
};
var root = new RootCommand("Repeats the experiments of the papers behind DistributedGfl.") { chosen, folder, data };
root.SetAction(parsed =>
{
    foreach (string name in parsed.GetValue(chosen) is { Length: > 0 } names ? names : [.. papers.Keys])
    {
        using var notebook = new Notebook(parsed.GetRequiredValue(folder), name, parsed.GetRequiredValue(data));
        papers[name](notebook);
    }
});
return root.Parse(args).Invoke();
