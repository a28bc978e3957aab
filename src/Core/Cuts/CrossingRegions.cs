using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;

namespace DistributedGfl.Cuts;

/// <summary>
/// One round of the exact finish for the regions that cross blocks. The coordinator gives each open one an owner, which solves it.
/// One that is too large to move stays: the coordinator balances the flow between its pieces, and each is solved where it lies.
/// </summary>
internal sealed class CrossingRegions
{
    private readonly Workspace _work;
    private readonly Regions _regions;
    private readonly BorderPieces _pieces;
    private readonly int[] _owners, _senders;
    private readonly SortedDictionary<int, Parcel> _parcels = [];

    /// <summary>Asks where the regions go.</summary>
    public CrossingRegions(Workspace work, Regions regions, bool[] open)
    {
        (_work, _regions, _pieces) = (work, regions, new BorderPieces(work, regions));
        using var answer = work.Peers.Ask(Question.Owners, report =>
        {
            _pieces.Write(report);
            report.PutArray<int>([.. _pieces.RegionOfPiece.Select(regions.Size)]);
            report.PutArray<bool>([.. _pieces.RegionOfPiece.Select(region => open[region])]);
            report.Put(work.Block.VertexCount);
        });
        (_owners, _senders, AnyStays) = (answer.TakeArray<int>(), answer.TakeArray<int>(), answer.Take<bool>());
    }

    /// <summary>Whether any open region, in any block, is too large to move.</summary>
    public bool AnyStays { get; }

    /// <summary>Sends off the pieces that move, and leaves open the regions that this block must solve itself.</summary>
    public void Dispatch(bool[] open)
    {
        if (AnyStays)
            Balance();
        for (int piece = 0; piece < _pieces.Count; piece++)
        {
            int region = _pieces.RegionOfPiece[piece], owner = _owners[piece];
            open[region] = owner == CrossingOwners.Stays;
            if (owner < 0)
                continue;
            _parcels.TryAdd(owner, new Parcel(_work, _regions, _pieces));
            _parcels[owner].Add(region);
        }

        foreach (var (owner, parcel) in _parcels)
        {
            if (owner != _work.Block.Index)
                _work.Peers.Link.Send(owner, parcel.Pack());
        }
    }

    /// <summary>Solves the regions that this block owns, and takes back the pieces that it sent.</summary>
    public void Collect(double[] fit, CancellationToken hurry)
    {
        var link = _work.Peers.Link;
        int own = _work.Block.Index;
        byte[][] parcels = Array.ConvertAll(_senders, sender => sender == own ? _parcels[own].Pack() : link.Receive(sender).ToArray());
        byte[][] replies = Parcel.Solve(parcels, _work, hurry);
        for (int i = 0; i < _senders.Length; i++)
        {
            if (_senders[i] != own)
                link.Send(_senders[i], replies[i]);
        }

        foreach (var (owner, parcel) in _parcels)
            parcel.Unpack(owner == own ? replies[Array.IndexOf(_senders, own)] : link.Receive(owner).ToArray(), fit);
    }

    /// <summary>Whether a border edge lay inside a region that was solved as a whole.</summary>
    public bool WasSolved(int borderEdge) => _pieces.PieceOfEdge[borderEdge] is >= 0 and var piece && _owners[piece] >= 0;

    private void Balance()
    {
        var block = _work.Block;
        var totals = new Subproblem.Vertex[_pieces.Count];
        _work.Team.EachInOrder(totals.Length, (piece, _) =>
        {
            if (_owners[piece] != CrossingOwners.Stays)
                return;
            var members = _regions[_pieces.RegionOfPiece[piece]];
            double origin = block.Values[members[0]], excess = 0, mass = 0;
            foreach (int v in members)
            {
                double a = block.Weights?[v] ?? 1;
                (excess, mass) = (excess + ((a * (block.Values[v] - origin)) - _work.Outflow(v, 0, 1)), mass + a);
            }

            totals[piece] = new(origin, mass, excess);
        });
        var flows = _work.Flow.AsMemory(block.Edges.Count);
        using var answer = _work.Peers.Ask(Question.Balance, report =>
        {
            _pieces.Write(report);
            report.PutArray<Subproblem.Vertex>(totals);
            report.PutArray<double>(flows.Span);
            report.PutArray<double>([.. Enumerable.Range(block.Edges.Count, flows.Length).Select(_work.Capacity)]);
        });
        answer.TakeInto(flows.Span);
    }
}
