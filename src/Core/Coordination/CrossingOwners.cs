using DistributedGfl.Storage;

namespace DistributedGfl.Coordination;

/// <summary>
/// Gives each open region that crosses blocks to the block with its largest piece, as long as that block takes in no more than half
/// its own size. So no block ever holds the whole graph, unless that is a matter of a few megabytes.
/// </summary>
internal static class CrossingOwners
{
    /// <summary>In place of an owner: the region needs no solving, or is too large to move.</summary>
    public const int Closed = -1, Stays = -2;

    private const int LeastRoom = 1 << 16;

    public static Action<int, Stream> Answer(IReadOnlyList<Stream> reports)
    {
        var pieces = new PieceGraph(reports);
        int[] sizes = PieceGraph.TakeJoined<int>(reports);
        bool[] open = PieceGraph.TakeJoined<bool>(reports);
        int[] room = [.. reports.Select(report => Math.Max(report.Take<int>() / 2, LeastRoom))];
        var regions = new (long Size, int LargestPiece, int Owner, bool Open)[pieces.RegionCount];
        foreach (var (block, piece) in pieces.All)
        {
            ref var region = ref regions[pieces.Region[piece]];
            (region.Size, region.Open) = (region.Size + sizes[piece], region.Open | open[piece]);
            if (sizes[piece] > region.LargestPiece)
                (region.LargestPiece, region.Owner) = (sizes[piece], block);
        }

        foreach (int index in Enumerable.Range(0, regions.Length).OrderBy(index => regions[index].Size - regions[index].LargestPiece))
        {
            ref var region = ref regions[index];
            long incoming = region.Size - region.LargestPiece;
            if (!region.Open || incoming > room[region.Owner])
                region.Owner = region.Open ? Stays : Closed;
            else
                room[region.Owner] -= (int)incoming;
        }

        int[] owners = Array.ConvertAll(pieces.Region, region => regions[region].Owner);
        var senders = pieces.All.ToLookup(at => owners[at.Piece], at => at.Block);
        return (block, answer) =>
        {
            answer.PutArray<int>(owners.AsSpan(pieces.FirstPiece[block]..pieces.FirstPiece[block + 1]));
            answer.PutArray<int>([.. senders[block].Distinct()]);
            answer.Put(senders.Contains(Stays));
        };
    }
}
