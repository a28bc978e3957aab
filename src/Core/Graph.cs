using DistributedGfl.Graphs;

namespace DistributedGfl;

/// <summary>An undirected graph on the vertices 0 to <see cref="VertexCount"/> - 1, with non-negative edge weights.</summary>
public sealed class Graph
{
    private readonly Lazy<EdgeList> _edges;

    private Graph(int vertexCount, int edgeCount, Func<EdgeList> edges)
    {
        VertexCount = vertexCount;
        EdgeCount = edgeCount;
        _edges = new Lazy<EdgeList>(edges);
    }

    /// <summary>The number of vertices.</summary>
    public int VertexCount { get; }

    /// <summary>The number of distinct pairs of neighbours.</summary>
    public int EdgeCount { get; }

    /// <summary>Each edge once, with the lower vertex as its source, ordered by source and then by target.</summary>
    public IEnumerable<Edge> Edges => Enumerable.Range(0, EdgeCount).Select(e => List[e]);

    /// <summary>The edges as flat arrays. A chain or a grid makes them on first use.</summary>
    internal EdgeList List => _edges.Value;

    /// <summary>The lengths of the axes if the graph was made as a chain or a grid, the last axis fastest.</summary>
    internal int[]? Shape { get; private init; }

    /// <summary>The weight of each edge, or null for weights of 1.</summary>
    internal double[]? Weights => Shape is null ? List.Weights : null;

    /// <summary>Whether the edges join each vertex to the next, and no more.</summary>
    internal bool IsChain =>
        EdgeCount == VertexCount - 1 && (Shape is not null || EdgeList.AreChain(List.Sources.AsSpan(0, EdgeCount), List.Targets));

    /// <summary>How many of the listed edges joined a vertex to itself and were dropped.</summary>
    internal int SelfLoops { get; private init; }

    /// <summary>How many of the listed edges repeated an earlier pair and were merged with it.</summary>
    internal int Repeats { get; private init; }

    /// <summary>Makes a graph from a list of edges, which is copied. Self-loops are dropped.</summary>
    /// <param name="vertexCount">The number of vertices.</param>
    /// <param name="sources">One end of each edge.</param>
    /// <param name="targets">The other end of each edge.</param>
    /// <param name="weights">The weight of each edge, or nothing for weights of 1.</param>
    /// <param name="duplicates">What to do with a pair that is listed with different weights.</param>
    /// <exception cref="ArgumentException">An end is not a vertex, or a weight is negative, not finite or in conflict.</exception>
    public static Graph FromEdges(
        int vertexCount,
        ReadOnlySpan<int> sources,
        ReadOnlySpan<int> targets,
        ReadOnlySpan<double> weights = default,
        DuplicateEdges duplicates = DuplicateEdges.Refuse)
    {
        if (targets.Length != sources.Length)
            throw new ArgumentException($"There are {sources.Length} sources but {targets.Length} targets.", nameof(targets));
        if (!weights.IsEmpty && weights.Length != sources.Length)
            throw new ArgumentException($"There are {sources.Length} edges but {weights.Length} weights.", nameof(weights));
        if (sources.Length == vertexCount - 1L && Enum.IsDefined(duplicates)
            && !weights.ContainsAnyExcept(1) && EdgeList.AreChain(sources, targets))
        {
            return Chain(vertexCount);
        }
        var listed = new EdgeList(sources.ToArray(), targets.ToArray(), weights.IsEmpty ? null : weights.ToArray(), sources.Length);
        return Adopt(vertexCount, listed, duplicates);
    }

    /// <summary>The path 0 - 1 - ... - (<paramref name="vertexCount"/> - 1).</summary>
    public static Graph Chain(int vertexCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(vertexCount);
        return Grid(vertexCount);
    }

    /// <summary>A grid in which each cell is joined to the next along every axis. The last axis varies fastest.</summary>
    /// <param name="shape">The length of each axis: rows and columns for an image.</param>
    public static Graph Grid(params ReadOnlySpan<int> shape)
    {
        int[] axes = shape.ToArray();
        if (axes.Length == 0 || axes.Any(length => length < 1))
            throw new ArgumentException("A grid needs at least one axis, each of length 1 or more.", nameof(shape));
        double cells = axes.Aggregate(1.0, (product, length) => product * length);
        double edges = axes.Sum(length => cells / length * (length - 1));
        if (Math.Max(cells, edges) > EdgeList.MostEdges)
        {
            throw new ArgumentException(
                $"A grid of {string.Join(" x ", axes)} is beyond the limit of {EdgeList.MostEdges} edges.", nameof(shape));
        }
        return new Graph((int)cells, (int)edges, () => EdgeList.OfGrid(axes, (int)cells, (int)edges)) { Shape = axes };
    }

    /// <summary>A graph for the partitioner, on edges that are known to be distinct and ordered by source.</summary>
    internal static Graph Renumbered(int vertexCount, EdgeList edges) => new(vertexCount, edges.Count, () => edges);

    /// <summary>As <see cref="FromEdges"/>, but the graph takes the arrays over and may overwrite them.</summary>
    /// <exception cref="ConflictingWeightsException">A pair has two weights, and <paramref name="duplicates"/> refuses that.</exception>
    internal static Graph Adopt(int vertexCount, EdgeList listed, DuplicateEdges duplicates)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(vertexCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(vertexCount, EdgeList.MostEdges);
        if (!Enum.IsDefined(duplicates))
            throw new ArgumentOutOfRangeException(nameof(duplicates));
        var (edges, selfLoops) = CanonicalEdges.Of(vertexCount, listed, duplicates);
        return new Graph(vertexCount, edges.Count, () => edges)
        {
            SelfLoops = selfLoops,
            Repeats = listed.Count - selfLoops - edges.Count,
        };
    }
}
