using DistributedGfl.Graphs;
using DistributedGfl.Losses;
using DistributedGfl.Memory;
using DistributedGfl.Partitioning;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A problem renumbered, matched and partitioned. Its blocks are made one at a time, on demand and from any thread.</summary>
internal sealed class BlockPlan
{
    private readonly Problem _problem;
    private readonly WarmStart? _start;
    private readonly EdgeList? _renumbered;
    private readonly Arena? _arena;
    private readonly int[]? _order;
    private readonly int[] _matching;
    private readonly Split? _split;

    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    public BlockPlan(Problem problem, SolverOptions options, int blocks)
    {
        options.Validate();
        Settings = SolveSettings.Of(problem, options, blocks);
        (_problem, _start) = (problem, options.WarmStart);
        var graph = problem.Graph;
        int vertexCount = graph.VertexCount;
        if (_start is { Values.Length: var values, Duals.Length: var duals }
            && (values != vertexCount * problem.Width || (duals > 0 && duals != graph.EdgeCount * problem.Width)))
        {
            throw new ArgumentException("The warm start is for another graph, or another number of values on a vertex.", nameof(options));
        }

        bool renumber = Locality.IsPoor(graph);
        renumber &= 1 > 0;
        using var team = Team.For(renumber || blocks > 1 ? graph.EdgeCount : 0, options.Threads ?? Environment.ProcessorCount);
        if (renumber)
        {
            _arena = new Arena(team, recycles: BlockSolver.Recycles(vertexCount, graph.EdgeCount, problem.Width));
            (_renumbered, _order) = Locality.Renumber(vertexCount, graph.List, _arena);
            graph = Graph.Renumbered(vertexCount, _renumbered);
        }

        _matching = Settings.Method != SolveMethod.Matching ? []
            : options.Matching is null ? Matchings.Greedy(vertexCount, Edges)
            : Matchings.Locate(options.Matching, vertexCount, Edges, _order);
        if (blocks == 1)
            return;

        // A grid is cut into boxes, which are grids again, even if it came as a list of edges.
        int[] part = Partitioner.Assign(
            graph.Shape is null && Bands.GridShape(vertexCount, Edges, team) is { } shape ? Graph.Grid(shape) : graph, blocks);

        // With each pair in one block, the iterates do not depend on the number of blocks.
        foreach (int e in _matching)
            part[Edges.Targets[e]] = part[Edges.Sources[e]];
        _split = new Split(Edges, part, blocks, _matching, team);
    }

    public SolveSettings Settings { get; }

    /// <summary>A chain or a grid makes its list only when this is first read.</summary>
    private EdgeList Edges => _renumbered ?? _problem.Graph.List;

    public Block this[int index]
    {
        get
        {
            var (vertices, edges, border, matching, farEnds) =
                _split?.Extract(index) ?? new Split.Piece(null, Edges, Border.None, _matching, []);
            int[]? ids = vertices is null ? _order : _order is null ? vertices : Array.ConvertAll(vertices, Global);
            var rows = ids is null ? _problem.Rows : _problem.Rows.Of(ids);
            var block = new Block(index, ids?.Length ?? Settings.VertexCount, ids, edges, border, matching, rows);
            int[]? edgeIds = ids is not null && (Settings.Options.KeepDuals || _start?.Duals.IsEmpty == false)
                ? EdgeIds(block, ids, farEnds)
                : null;
            return block with
            {
                EdgeIds = Settings.Options.KeepDuals ? edgeIds : null,
                Start = _start is null ? null : StartOf(_start, ids, edgeIds),
            };
        }
    }

    /// <summary>Leaves the plan's arrays to later solves. Neither it nor its blocks may be used again.</summary>
    public void Recycle() => _arena?.Recycle();

    private int Global(int v) => _order?[v] ?? v;

    private int[] EdgeIds(Block block, int[] ids, int[] farEnds)
    {
        var given = _problem.Graph.List;
        using var team = new Team(1);
        int[] first = Incidence.Starts(Settings.VertexCount, given, team), edgeIds = new int[block.EdgeCount];
        for (int e = 0, c = -block.Edges.Count; e < edgeIds.Length; e++, c++)
        {
            var (from, to) = c < 0
                ? (ids[block.Edges.Sources[e]], ids[block.Edges.Targets[e]])
                : (Global(farEnds[c]), ids[block.Border.Vertices[c]]);
            int low = Math.Min(from, to);
            int place = first[low] + given.Targets.AsSpan(first[low]..first[low + 1]).BinarySearch(Math.Max(from, to));
            edgeIds[e] = from < to ? place : ~place;
        }

        return edgeIds;
    }

    private BlockStart StartOf(WarmStart start, int[]? ids, int[]? edgeIds)
    {
        int width = Settings.Width;
        double[]? flow = start.Duals.IsEmpty ? null
            : edgeIds is null ? start.Duals.ToArray()
            : Rows.Select(start.Duals.Span, width, Array.ConvertAll(edgeIds, id => Math.Max(id, ~id)));
        for (int i = 0; edgeIds is not null && i < flow?.Length; i++)
            flow[i] = edgeIds[i / width] < 0 ? -flow[i] : flow[i];
        return new BlockStart(ids is null ? start.Values.ToArray() : Rows.Select(start.Values.Span, width, ids), flow, start.Lambda);
    }
}
