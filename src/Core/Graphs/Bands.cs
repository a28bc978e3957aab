using System.Runtime.CompilerServices;

namespace DistributedGfl.Graphs;

/// <summary>Recognises grids in any edge list: their edges span only a few distinct distances in the numbering.</summary>
internal static class Bands
{
    /// <summary>Enough for a 3-D grid, or an image with diagonals, with room to spare.</summary>
    private const int Most = 6;

    /// <summary>The distinct values of target - source in rising order, or null if they are many or their bands are mostly empty.</summary>
    [MethodImpl(Hot.Loop)]
    public static int[]? Of(int vertexCount, EdgeList edges)
    {
        Span<int> offsets = stackalloc int[Most];
        ReadOnlySpan<int> sources = edges.Sources.AsSpan(0, edges.Count), targets = edges.Targets.AsSpan(0, edges.Count);
        int count = 0;
        for (int e = 0; e < sources.Length; e++)
        {
            int offset = targets[e] - sources[e], band = 0;
            while (band < count && offsets[band] != offset)
                band++;
            if (band < count)
                continue;
            if (count == Most || offset < 0)
                return null;
            offsets[count++] = offset;
        }

        offsets[..count].Sort();
        return count > 0 && (long)count * vertexCount <= 3L * edges.Count ? offsets[..count].ToArray() : null;
    }

    /// <summary>The axes of the 2-D or 3-D grid that the edges lie on, if their bands are those of one.</summary>
    public static int[]? GridShape(int vertexCount, EdgeList edges) => Of(vertexCount, edges) switch
    {
        [1, var row] when row > 2 && vertexCount % row == 0 => [vertexCount / row, row],
        [1, var row, var sheet] when row > 2 && sheet % row == 0 && vertexCount % sheet == 0 => [vertexCount / sheet, sheet / row, row],
        _ => null,
    };
}
