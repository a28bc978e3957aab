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
    private readonly ScalarLoss _loss;
    private readonly Regions _regions;
    private readonly BorderPieces _pieces;
    private readonly int[] _owners, _senders;
    private readonly SortedDictionary<int, Parcel> _parcels = [];

    /// <summary>Asks where the regions go.</summary>
    public CrossingRegions(Workspace work, ScalarLoss loss, Regions regions, bool[] open)
    {
        (_work, _loss, _regions, _pieces) = (work, loss, regions, new BorderPieces(work, regions));
        using var answer = work.Peers.Ask(Question.Owners, report =>
        {
            _pieces.Write(report);
            report.PutArray<int>([.. _pieces.RegionOfPiece.Select(regions.Size)]);
            report.PutArray<bool>([.. _pieces.RegionOfPiece.Select(region => open[region])]);
            report.Put(work.VertexCount);
        });
        (_owners, _senders, AnyStays) = (answer.TakeArray<int>(), answer.TakeArray<int>(), answer.Take<bool>());
    }

    /// <summary>Whether any open region, in any block, is too large to move.</summary>
    public bool AnyStays { get; }

    /// <summary>Sends off the pieces that move, and leaves open the regions that this block must solve itself.</summary>
    public void Dispatch(bool[] open, double[] fit)
    {
        if (AnyStays && _loss.Terms?.First is null)
            Balance();
        for (int piece = 0; piece < _pieces.Count; piece++)
        {
            int region = _pieces.RegionOfPiece[piece], owner = _owners[piece];
            open[region] = owner == CrossingOwners.Stays;
            if (owner < 0)
                continue;
            _parcels.TryAdd(owner, new Parcel(_work, _loss, _regions, _pieces));
            _parcels[owner].Add(region, fit);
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
        byte[][] replies = Parcel.Solve(parcels, _work, _loss, hurry);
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

    /// <summary>A piece is contracted to its mean, so this serves only losses without knots.</summary>
    private void Balance()
    {
        var block = _work.Block;
        var totals = new Subproblem.Vertex[_pieces.Count];
        _work.Team.EachInOrder(totals.Length, (piece, _) =>
        {
            if (_owners[piece] != CrossingOwners.Stays)
                return;
            var members = _regions[_pieces.RegionOfPiece[piece]];
            double origin = _loss.Values[members[0]], excess = 0, mass = 0;
            foreach (int v in members)
            {
                double a = _loss.Mass(v);
                (excess, mass) = (excess + ((a * (_loss.Values[v] - origin)) - _work.Outflow(v, 0, 1)), mass + a);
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
