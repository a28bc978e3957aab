namespace DistributedGfl.Benchmarks;

/// <summary>A family of generated problems.</summary>
/// <param name="Name">Its name in the tables and for --only.</param>
/// <param name="Lambda">A penalty that removes most of the noise.</param>
/// <param name="Arguments">The options of gfl generate that give about so many edges.</param>
internal sealed record GraphKind(string Name, double Lambda, Func<int, string[]> Arguments)
{
    public static GraphKind[] All { get; } =
    [
        new("chain", 2, edges => ["--graph", "chain", "--vertices", $"{edges + 1}"]),
        new("grid", 0.5, edges => ["--graph", Grid(edges, axes: 2)]),
        new("grid-3d", 0.2, edges => ["--graph", Grid(edges, axes: 3)]),
        new("knn", 0.3, edges => ["--graph", "knn:6", "--vertices", $"{(int)(edges / 3.45)}"]),
        new("power-law", 0.05, edges => ["--graph", "power-law:4", "--vertices", $"{edges / 4}"]),
    ];

    private static string Grid(int edges, int axes) =>
        "grid:" + string.Join('x', Enumerable.Repeat((int)Math.Round(Math.Pow((double)edges / axes, 1.0 / axes)), axes));
}
