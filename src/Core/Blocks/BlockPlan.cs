using DistributedGfl.Graphs;
using DistributedGfl.Partitioning;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A problem renumbered, matched and partitioned. Its blocks are made one at a time, on demand and from any thread.</summary>
internal sealed class BlockPlan
{
    private readonly Problem _problem;
    private readonly EdgeList _edges;
    private readonly int[]? _order;
    private readonly int[] _matching;
    private readonly int[] _part = [], _local = [];

    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    public BlockPlan(Problem problem, SolverOptions options, int blocks)
    {
        options.Validate();
        Settings = SolveSettings.Of(problem, options, blocks);
        _problem = problem;
        var graph = problem.Graph;
        int vertexCount = graph.VertexCount;
        _edges = graph.List;
        if (Locality.IsPoor(graph))
        {
            using var team = Team.For(vertexCount, options.Threads ?? Environment.ProcessorCount);
            (_edges, _order) = Locality.Renumber(vertexCount, _edges, team);
            graph = Graph.Renumbered(vertexCount, _edges);
        }

        _matching = Settings.Method != SolveMethod.Matching ? []
            : options.Matching is null ? Matchings.Greedy(vertexCount, _edges)
            : Matchings.Locate(options.Matching, vertexCount, _edges, _order);
        if (blocks == 1)
            return;

        // With each pair in one block, the iterates do not depend on the number of blocks.
        _part = Partitioner.Assign(graph, blocks);
        foreach (int e in _matching)
            _part[_edges.Targets[e]] = _part[_edges.Sources[e]];
        _local = new int[vertexCount];
        int[] sizes = new int[blocks];
        for (int v = 0; v < vertexCount; v++)
            _local[v] = sizes[_part[v]]++;
    }

    public SolveSettings Settings { get; }

    public Block this[int index] => Settings.Blocks == 1 ? Assemble(0, _order, _edges, Border.None, _matching) : Extract(index);

    private static double[] Select(double[] values, int width, int[]? rows)
    {
        if (rows is null)
            return values;
        double[] selected = GC.AllocateUninitializedArray<double>(rows.Length * width);
        for (int v = 0; v < rows.Length; v++)
        {
            for (int k = 0; k < width; k++)
                selected[(v * width) + k] = values[(rows[v] * width) + k];
        }

        return selected;
    }

    private Block Assemble(int index, int[]? ids, EdgeList edges, Border border, int[] matching) => new(
        index,
        ids?.Length ?? Settings.VertexCount,
        ids,
        edges,
        border,
        matching,
        Select(_problem.Observations, Settings.Width, ids),
        _problem.VertexWeights is { } weights ? Select(weights, 1, ids) : null);

    private Block Extract(int index)
    {
        int[] part = _part, ids = new int[part.AsSpan().Count(index)];
        for (int v = 0; v < part.Length; v++)
        {
            if (part[v] == index)
                ids[_local[v]] = _order?[v] ?? v;
        }

        var (allSources, allTargets, allWeights, allCount) = _edges;
        List<long> cut = [];
        int count = 0;
        for (int e = 0; e < allCount; e++)
        {
            int from = part[allSources[e]], to = part[allTargets[e]];
            if (from == index && to == index)
                count++;
            else if (from == index || to == index)
                cut.Add(((long)(from + to - index) << 32) | (uint)e);
        }

        var edges = new EdgeList(new int[count], new int[count], allWeights is null ? null : new double[count], count);
        List<int> matching = [];
        for (int e = 0, inner = 0, pair = 0; inner < count; e++)
        {
            bool matched = pair < _matching.Length && _matching[pair] == e;
            pair += matched ? 1 : 0;
            if (part[allSources[e]] != index || part[allTargets[e]] != index)
                continue;
            if (matched)
                matching.Add(inner);
            edges.Weights?[inner] = allWeights![e];
            (edges.Sources[inner], edges.Targets[inner++]) = (_local[allSources[e]], _local[allTargets[e]]);
        }

        return Assemble(index, ids, edges, BorderOf(index, cut), [.. matching]);
    }

    /// <summary>Each key holds a neighbour above an edge, so that both blocks sort the edges between them alike.</summary>
    private Border BorderOf(int index, List<long> keys)
    {
        keys.Sort();
        List<int> neighbours = [], first = [];
        int[] vertices = new int[keys.Count];
        double[]? weights = _edges.Weights is null ? null : new double[keys.Count];
        for (int c = 0; c < keys.Count; c++)
        {
            int neighbour = (int)(keys[c] >> 32);
            var edge = _edges[(int)keys[c]];
            if (c == 0 || neighbour != neighbours[^1])
            {
                neighbours.Add(neighbour);
                first.Add(c);
            }

            vertices[c] = _local[_part[edge.Source] == index ? edge.Source : edge.Target];
            weights?[c] = edge.Weight;
        }

        return new Border([.. neighbours], [.. first, keys.Count], vertices, weights);
    }
}
