using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Recovery;

/// <summary>A block's pieces of the regions that cross its border, as the coordinator's <c>PieceGraph</c> reads them.</summary>
internal sealed class BorderPieces
{
    private readonly Border _border;

    public BorderPieces(Workspace work, Regions regions)
    {
        _border = work.Block.Border;
        PieceOfEdge = new int[_border.Count];
        Dictionary<int, int> pieceOfRegion = [];
        for (int c = 0; c < _border.Count; c++)
        {
            int region = regions.Label[_border.Vertices[c]];
            if (!work.Joined[work.Edges.Count + c])
            {
                PieceOfEdge[c] = -1;
            }
            else if (!pieceOfRegion.TryGetValue(region, out PieceOfEdge[c]))
            {
                PieceOfEdge[c] = pieceOfRegion[region] = RegionOfPiece.Count;
                RegionOfPiece.Add(region);
            }
        }
    }

    public int Count => RegionOfPiece.Count;

    public List<int> RegionOfPiece { get; } = [];

    /// <summary>The piece at the near end of each border edge, or -1 if the edge is not joined.</summary>
    public int[] PieceOfEdge { get; }

    public void Write(Stream report)
    {
        report.Put(Count);
        report.PutArray<int>(_border.Neighbours);
        report.PutArray<int>(_border.First);
        report.PutArray<int>(PieceOfEdge);
    }
}
