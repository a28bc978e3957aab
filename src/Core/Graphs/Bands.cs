using System.Runtime.CompilerServices;
using DistributedGfl.Threading;

namespace DistributedGfl.Graphs;

/// <summary>Recognises grids in any edge list: their edges span only a few distinct distances in the numbering.</summary>
internal static class Bands
{
    /// <summary>Enough for a 3-D grid, or an image with diagonals, with room to spare.</summary>
    private const int Most = 6;

    /// <summary>The distinct values of target - source in rising order, or null if they are many or their bands are mostly empty.</summary>
    public static int[]? Of(int vertexCount, EdgeList edges, Team team)
    {
        if (OfRange(edges, 0, Math.Min(edges.Count, Team.Grain), []) is not { } offsets)
            return null;
        int[] first = offsets;
        foreach (int[]? more in team.Map(edges.Count, (begin, end) => OfRange(edges, begin, end, first)))
        {
            if (more is null || (more != first && (offsets = [.. offsets.Union(more)]).Length > Most))
                return null;
        }

        Array.Sort(offsets);
        return offsets.Length > 0 && (long)offsets.Length * vertexCount <= 3L * edges.Count ? offsets : null;
    }

    /// <summary>The axes of the 2-D or 3-D grid that the edges lie on, if their bands are those of one.</summary>
    public static int[]? GridShape(int vertexCount, EdgeList edges, Team team) => Of(vertexCount, edges, team) switch
    {
        [1, var row] when row > 2 && vertexCount % row == 0 => [vertexCount / row, row],
        [1, var row, var sheet] when row > 2 && sheet % row == 0 && vertexCount % sheet == 0 => [vertexCount / sheet, sheet / row, row],
        _ => null,
    };

    /// <summary>The known offsets and those of some edges, as the same array if none is new; or null if they are too many.</summary>
    [MethodImpl(Hot.Loop)]
    private static int[]? OfRange(EdgeList edges, int begin, int end, int[] known)
    {
        ReadOnlySpan<int> sources = edges.Sources.AsSpan(begin..end), targets = edges.Targets.AsSpan(begin..end);
        for (int e = 0; e < sources.Length; e++)
        {
            int offset = targets[e] - sources[e], band = 0;
            while (band < known.Length && known[band] != offset)
                band++;
            if (band < known.Length)
                continue;
            if (known.Length == Most || offset < 0)
                return null;
            known = [.. known, offset];
        }

        return known;
    }
}
