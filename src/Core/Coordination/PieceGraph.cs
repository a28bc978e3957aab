using DistributedGfl.Graphs;
using DistributedGfl.Storage;

namespace DistributedGfl.Coordination;

/// <summary>The pieces of the regions that cross blocks, numbered block by block, and the border edges that join them.</summary>
internal sealed class PieceGraph
{
    /// <summary>Reads what each block's <c>BorderPieces</c> wrote.</summary>
    public PieceGraph(IReadOnlyList<Stream> reports)
    {
        FirstPiece = new int[reports.Count + 1];
        var borders = new (int[] Neighbours, int[] First, int[] Pieces)[reports.Count];
        for (int block = 0; block < reports.Count; block++)
        {
            var report = reports[block];
            FirstPiece[block + 1] = FirstPiece[block] + report.Take<int>();
            borders[block] = (report.TakeArray<int>(), report.TakeArray<int>(), report.TakeArray<int>());
        }

        var sets = new DisjointSets(Region = new int[FirstPiece[^1]]);
        for (int near = 0; near < borders.Length; near++)
        {
            var (neighbours, first, pieces) = borders[near];
            for (int i = 0; i < neighbours.Length; i++)
            {
                int far = neighbours[i], shift = borders[far].First[Array.BinarySearch(borders[far].Neighbours, near)] - first[i];
                for (int c = first[i]; near < far && c < first[i + 1]; c++)
                {
                    if (pieces[c] < 0)
                        continue;
                    var link = new Link(
                        new End(near, c, FirstPiece[near] + pieces[c]),
                        new End(far, c + shift, FirstPiece[far] + borders[far].Pieces[c + shift]));
                    sets.Join(link.Near.Piece, link.Far.Piece);
                    Links.Add(link);
                }
            }
        }

        RegionCount = sets.Number();
    }

    /// <summary>Where each block's pieces start, and after that their count.</summary>
    public int[] FirstPiece { get; }

    /// <summary>The region of each piece.</summary>
    public int[] Region { get; }

    public int RegionCount { get; }

    public List<Link> Links { get; } = [];

    public IEnumerable<(int Block, int Piece)> All => Enumerable.Range(0, FirstPiece.Length - 1)
        .SelectMany(block =>
            Enumerable.Range(FirstPiece[block], FirstPiece[block + 1] - FirstPiece[block]).Select(piece => (block, piece)));

    /// <summary>Reads one array from each report, end to end.</summary>
    public static T[] TakeJoined<T>(IReadOnlyList<Stream> reports)
        where T : unmanaged
    {
        List<T> all = [];
        foreach (var report in reports)
            all.AddRange(report.TakeArray<T>());
        return [.. all];
    }

    /// <summary>One end of a border edge: its block, its place in that block's border, and its piece.</summary>
    internal readonly record struct End(int Block, int Edge, int Piece);

    /// <summary>A joined border edge, from the lower block to the higher.</summary>
    internal readonly record struct Link(End Near, End Far);
}
