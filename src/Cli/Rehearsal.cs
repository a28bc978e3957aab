namespace DistributedGfl.Cli;

/// <summary>
/// Solves a tiny problem on a spare core while the command line and the files are read. Loading and compiling the solver takes many times
/// longer than a small solve, and is then done by the time that it is needed.
/// </summary>
internal static class Rehearsal
{
    private const int Vertices = 24;

    public static void Start(string[] args)
    {
        if (args is ["solve" or "path", ..] && Environment.ProcessorCount > 1)
            new Thread(Solve) { IsBackground = true }.UnsafeStart();
    }

    /// <summary>A wheel is neither a forest nor a grid, so it takes the way of most graphs.</summary>
    private static void Solve()
    {
        int[] sources = new int[2 * Vertices], targets = new int[2 * Vertices];
        double[] values = new double[Vertices + 1];
        for (int v = 0; v < Vertices; v++)
            (sources[v], targets[v], sources[Vertices + v], targets[Vertices + v], values[v]) = (v, Vertices, v, (v + 1) % Vertices, v % 7);
        Solver.Solve(new Problem(Graph.FromEdges(Vertices + 1, sources, targets), values, 0.5));
    }
}
