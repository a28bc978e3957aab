using DistributedGfl.Blocks;
using DistributedGfl.Graphs;

namespace DistributedGfl.Recovery;

/// <summary>The connected sets of a block's vertices under its joined edges. A region that crosses blocks is a piece in each.</summary>
internal sealed class Regions(FlowGraph work)
{
    private int[] _first = [], _members = [];

    public int Count { get; private set; }

    /// <summary>The region of each vertex, numbered in the order of their first vertices.</summary>
    public int[] Label { get; } = GC.AllocateUninitializedArray<int>(work.VertexCount);

    /// <summary>The vertices of a region, in rising order.</summary>
    public ReadOnlySpan<int> this[int region] => _members.AsSpan(_first[region].._first[region + 1]);

    public int Size(int region) => _first[region + 1] - _first[region];

    /// <summary>Finds the regions anew, but lists no members.</summary>
    public void Number()
    {
        var (sources, targets, _, count) = work.Edges;
        bool[] joined = work.Joined;
        if (work.Incidence.IsChain)
        {
            int[] firstOut = work.Incidence.FirstOut, label = Label;
            int region = -1;
            for (int v = 0; v < label.Length; v++)
                label[v] = region += v > 0 && firstOut[v] > firstOut[v - 1] && joined[firstOut[v - 1]] ? 0 : 1;
            Count = region + 1;
            return;
        }

        var sets = new DisjointSets(Label);
        work.Team.Ranges(count, (begin, end) =>
        {
            for (int e = begin; e < end; e++)
            {
                if (joined[e])
                    sets.Join(sources[e], targets[e]);
            }
        });
        Count = sets.Number();
    }

    /// <summary>Finds the regions and their members anew.</summary>
    public void Find()
    {
        Number();
        if (_members.Length == 0)
            _members = GC.AllocateUninitializedArray<int>(Label.Length);
        _first = Groups.Sort(Label, default, Count, _members, work.Team);
    }
}
