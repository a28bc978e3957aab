using System.Collections;
using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A graph cut into parts, indexed so that taking one out costs only its own size.</summary>
internal sealed class Split
{
    private readonly EdgeList _edges;
    private readonly int[] _part, _firstOut, _firstMember, _members, _local;
    private readonly BitArray _matched;

    /// <summary>For each part, its cut edges as keys with the neighbour above the edge, which both parts sort alike.</summary>
    private readonly List<long>[] _cuts;

    [MethodImpl(Hot.Loop)]
    public Split(EdgeList edges, int[] part, int parts, int[] matching, Team team)
    {
        (_edges, _part) = (edges, part);
        _firstOut = Incidence.Starts(part.Length, edges, team);
        (_firstMember, _members) = Groups.Of(part, parts, team);
        _local = GC.AllocateUninitializedArray<int>(part.Length);
        team.Ranges(part.Length, (begin, end) =>
        {
            for (int at = begin; at < end; at++)
                _local[_members[at]] = at - _firstMember[part[_members[at]]];
        });
        _matched = new(matching.Length == 0 ? 0 : edges.Count);
        foreach (int e in matching)
            _matched[e] = true;
        _cuts = new List<long>[parts];
        for (int index = 0; index < parts; index++)
            _cuts[index] = [];
        for (int e = 0; e < edges.Count; e++)
        {
            int from = part[edges.Sources[e]], to = part[edges.Targets[e]];
            if (from == to)
                continue;
            _cuts[from].Add(((long)to << 32) | (uint)e);
            _cuts[to].Add(((long)from << 32) | (uint)e);
        }

        team.Each(parts, (index, _) => _cuts[index].Sort());
    }

    [MethodImpl(Hot.Loop)]
    public Piece Extract(int index)
    {
        int[] vertices = _members[_firstMember[index].._firstMember[index + 1]];
        int most = 0, count = 0;
        foreach (int v in vertices)
            most += _firstOut[v + 1] - _firstOut[v];
        int[] sources = GC.AllocateUninitializedArray<int>(most), targets = GC.AllocateUninitializedArray<int>(most);
        double[]? weights = _edges.Weights is null ? null : GC.AllocateUninitializedArray<double>(most);
        List<int> matching = [];
        foreach (int v in vertices)
        {
            for (int e = _firstOut[v]; e < _firstOut[v + 1]; e++)
            {
                if (_part[_edges.Targets[e]] != index)
                    continue;
                if (_matched.Length > 0 && _matched[e])
                    matching.Add(count);
                weights?[count] = _edges.Weights![e];
                (sources[count], targets[count++]) = (_local[v], _local[_edges.Targets[e]]);
            }
        }

        var (border, farEnds) = BorderOf(index);
        return new Piece(vertices, new EdgeList(sources, targets, weights, count), border, [.. matching], farEnds);
    }

    private (Border Border, int[] FarEnds) BorderOf(int index)
    {
        var keys = _cuts[index];
        List<int> neighbours = [], first = [];
        int[] nearEnds = new int[keys.Count], farEnds = new int[keys.Count];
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

            (nearEnds[c], farEnds[c]) = _part[edge.Source] == index
                ? (_local[edge.Source], edge.Target)
                : (_local[edge.Target], edge.Source);
            weights?[c] = edge.Weight;
        }

        return (new Border([.. neighbours], [.. first, keys.Count], nearEnds, weights), farEnds);
    }

    /// <summary>A part in its own numbering, with the graph's numbers of its vertices and of its border's far ends.</summary>
    internal sealed record Piece(int[]? Vertices, EdgeList Edges, Border Border, int[] Matching, int[] FarEnds);
}
