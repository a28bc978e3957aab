using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Cuts;

/// <summary>
/// Numbers the vertices of each region that is solved, for all of a block's threads. No number is given twice, so one read says both
/// whether a vertex is in a region and where, and nothing is ever cleared.
/// </summary>
internal sealed class RegionPlaces(FlowGraph graph)
{
    private long _last;

    /// <summary>The latest number of each vertex, or 0.</summary>
    public long[] Of { get; } = graph.Arena.Zeros<long>(graph.VertexCount);

    /// <summary>Gives the members numbers in a row, and returns the first.</summary>
    [MethodImpl(Hot.Loop)]
    public long Assign(ReadOnlySpan<int> members)
    {
        long first = Interlocked.Add(ref _last, members.Length) - members.Length + 1;
        long[] places = Of;
        for (int i = 0; i < members.Length; i++)
            places[members[i]] = first + i;
        return first;
    }
}
