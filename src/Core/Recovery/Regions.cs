using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Memory;

namespace DistributedGfl.Recovery;

/// <summary>The connected sets of a block's vertices under its joined edges. A region that crosses blocks is a piece in each.</summary>
internal sealed class Regions(FlowGraph work)
{
    private int[] _first = [], _members = [];
    private int _lastLabel;

    public int Count { get; private set; }

    /// <summary>Whether all regions are listed, as they are but after <see cref="TryFindAround"/>.</summary>
    public bool AreAll { get; private set; }

    /// <summary>The region of each vertex. If all are listed, they are numbered in the order of their first vertices.</summary>
    public int[] Label { get; } = GC.AllocateUninitializedArray<int>(work.VertexCount);

    /// <summary>The vertices of a region. If all are listed, they are in rising order.</summary>
    public ReadOnlySpan<int> this[int region] => _members.AsSpan(_first[region].._first[region + 1]);

    /// <summary>The vertices of all listed regions.</summary>
    public ReadOnlySpan<int> Listed => _members.AsSpan(0, _first[Count]);

    public int Size(int region) => _first[region + 1] - _first[region];

    /// <summary>Finds the regions anew, but lists no members.</summary>
    public void Number() =>
        (Count, _lastLabel) = (Components.Number(work.Edges, work.Incidence.FirstOut, work.Joined, Label, work.Team), 0);

    /// <summary>Finds the regions and their members anew.</summary>
    public void Find()
    {
        Number();
        if (_members.Length == 0)
            _members = work.Arena.Take<int>(Label.Length);
        (_first, AreAll) = (Groups.Sort(Label, default, Count, _members, new Arena(work.Team)), true);
    }

    /// <summary>
    /// Lists only the regions of the marked vertices, under new and negative labels, in a block without a border. If that would cost
    /// about as much as finding all, it returns false, and <see cref="Find"/> must follow.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public bool TryFindAround(ReadOnlySpan<bool> marked)
    {
        var (incidence, edges, joined, oldest) = (work.Incidence, work.Edges, work.Joined, _lastLabel);
        int[] label = Label, members = _members;
        long budget = ((long)label.Length + edges.Count) / 4;
        List<int> first = [0];
        for (int root = 0, skip, at = 0, tail = 0; (skip = marked[root..].IndexOf(true)) >= 0; root++)
        {
            if (label[root += skip] < oldest)
                continue;
            int own = label[members[tail++] = root] = --_lastLabel;
            for (; at < tail; at++)
            {
                int v = members[at];
                if ((budget -= 1 + incidence.Degree(v)) < 0)
                    return false;
                for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
                {
                    if (joined[e] && label[edges.Targets[e]] != own)
                        label[members[tail++] = edges.Targets[e]] = own;
                }

                foreach (int e in incidence.Into(v))
                {
                    if (joined[e] && label[edges.Sources[e]] != own)
                        label[members[tail++] = edges.Sources[e]] = own;
                }
            }

            first.Add(tail);
        }

        (_first, Count, AreAll) = ([.. first], first.Count - 1, false);
        return true;
    }
}
