using System.Runtime.InteropServices;
using DistributedGfl.Blocks;
using DistributedGfl.Losses;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;

namespace DistributedGfl.Cuts;

/// <summary>The pieces of crossing regions that a block sends to one owner, and the way back for their solution.</summary>
internal sealed class Parcel(Workspace work, ScalarLoss loss, Regions regions, BorderPieces pieces)
{
    private readonly Subproblem _content = new();
    private readonly List<Port> _ports = [];
    private readonly List<int> _vertices = [], _edges = [], _portEdges = [];

    /// <summary>Solves parcels from several blocks as one problem, and returns the reply to each.</summary>
    public static byte[][] Solve(IReadOnlyList<byte[]> parcels, Workspace work, ScalarLoss loss, CancellationToken hurry)
    {
        var whole = new Subproblem();
        Dictionary<PortKey, (int Vertex, int Link)> met = [];
        var contents = new (Range Vertices, Range Links, Port[] Ports)[parcels.Count];
        for (int i = 0; i < contents.Length; i++)
        {
            using var parcel = new MemoryStream(parcels[i]);
            int shift = whole.Vertices.Count, firstLink = whole.Links.Count;
            whole.Vertices.AddRange(parcel.TakeArray<Subproblem.Vertex>());
            whole.Knots.AddRange(parcel.TakeArray<Terms.Knot>());
            foreach (var link in parcel.TakeArray<Subproblem.Link>())
                whole.Links.Add(link with { Source = link.Source + shift, Target = link.Target + shift });
            contents[i] = (shift..whole.Vertices.Count, firstLink..whole.Links.Count, parcel.TakeArray<Port>());
        }

        // The second end of a border edge to turn up completes it, as a link into that end.
        foreach (var (vertices, _, ports) in contents)
        {
            foreach (var port in ports)
            {
                int vertex = port.Vertex + vertices.Start.Value;
                if (met.TryAdd(port.Key, (vertex, -1)))
                    continue;
                whole.Links.Add(new Subproblem.Link(met[port.Key].Vertex, vertex, port.Capacity, port.Inflow));
                met[port.Key] = (vertex, whole.Links.Count - 1);
            }
        }

        var (levels, flows) = whole.Solve(loss, work.Team, hurry);
        return Array.ConvertAll(contents, content => Messages.Of(reply =>
        {
            reply.PutArray<double>(levels.AsSpan(content.Vertices));
            reply.PutArray<double>(flows.AsSpan(content.Links));
            foreach (var port in content.Ports)
            {
                var (target, link) = met[port.Key];
                reply.Put(target == port.Vertex + content.Vertices.Start.Value ? flows[link] : -flows[link]);
            }
        }));
    }

    public void Add(int region, double[] fit)
    {
        var members = regions[region];
        var (block, incidence) = (work.Block, work.Incidence);
        int shift = _vertices.Count;
        foreach (int v in members)
        {
            double held = 0;
            for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
            {
                if (regions.Label[block.Edges.Targets[e]] != region)
                {
                    held -= work.Flow[e];
                    continue;
                }

                _edges.Add(e);
                _content.Links.Add(
                    new(_vertices.Count, shift + members.BinarySearch(block.Edges.Targets[e]), work.Capacity(e), work.Flow[e]));
            }

            foreach (int e in incidence.Into(v))
            {
                int c = e - block.Edges.Count;
                if (c >= 0 && pieces.PieceOfEdge[c] >= 0)
                    AddPort(c, e);
                else if (c >= 0 || regions.Label[block.Edges.Sources[e]] != region)
                    held += work.Flow[e];
            }

            _vertices.Add(v);
            var knots = loss.Terms is null ? [] : loss.Terms[v];
            _content.Vertices.Add(new(loss.Values[v], loss.Mass(v), held, loss.Terms is null ? 0 : fit[v], knots.Length));
            _content.Knots.AddRange(knots);
        }
    }

    public byte[] Pack() => Messages.Of(parcel =>
    {
        parcel.PutArray<Subproblem.Vertex>(CollectionsMarshal.AsSpan(_content.Vertices));
        parcel.PutArray<Terms.Knot>(CollectionsMarshal.AsSpan(_content.Knots));
        parcel.PutArray<Subproblem.Link>(CollectionsMarshal.AsSpan(_content.Links));
        parcel.PutArray<Port>(CollectionsMarshal.AsSpan(_ports));
    });

    /// <summary>Takes the owner's levels and flows.</summary>
    public void Unpack(byte[] message, double[] fit)
    {
        using var reply = new MemoryStream(message);
        double[] levels = reply.TakeExactly<double>(_vertices.Count), flows = reply.TakeExactly<double>(_edges.Count);
        for (int i = 0; i < levels.Length; i++)
            fit[_vertices[i]] = levels[i];
        for (int i = 0; i < flows.Length; i++)
            work.Flow[_edges[i]] = flows[i];
        foreach (int e in _portEdges)
            work.Flow[e] = reply.Take<double>();
    }

    private void AddPort(int c, int e)
    {
        var border = work.Block.Border;
        int run = Array.BinarySearch(border.First, c) is var found && found < 0 ? ~found - 1 : found;
        int own = work.Block.Index, other = border.Neighbours[run];
        _portEdges.Add(e);
        var key = new PortKey(Math.Min(own, other), Math.Max(own, other), c - border.First[run]);
        _ports.Add(new(key, _vertices.Count, work.Capacity(e), work.Flow[e]));
    }

    /// <summary>The name that both blocks have for a border edge: its place among the edges between them.</summary>
    private readonly record struct PortKey(int LowBlock, int HighBlock, int Place);

    /// <summary>This block's end of a joined border edge.</summary>
    private readonly record struct Port(PortKey Key, int Vertex, double Capacity, double Inflow);
}
