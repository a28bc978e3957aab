using DistributedGfl.Blocks;

namespace DistributedGfl.Cuts;

/// <summary>
/// Solves a region of scalar values exactly, with the flows on its border held. A part is given the best common level; if the
/// flow that this needs can be routed it is done, and otherwise a minimum cut splits it into parts above and below that level.
/// </summary>
internal sealed class RegionSolver(FlowGraph graph, RegionNetwork network, ILevelling levelling, CancellationToken hurry)
{
    private readonly MinimumCut _cut = new(graph, network, hurry);
    private readonly Stack<Part> _parts = new();
    private int[] _order = [], _regrouped = [];
    private byte[] _side = [];

    /// <summary>Sets the fit of the members, which are the vertices with their label, and the flows between them.</summary>
    public void Solve(ReadOnlySpan<int> members, int[] labels, double[] fit)
    {
        int count = members.Length;
        if (count == 1)
        {
            fit[members[0]] = levelling.Alone(members[0], -graph.Outflow(members[0], 0, 1), fit[members[0]]);
            return;
        }

        network.Load(members, labels);
        if (_order.Length <= count)
            (_order, _regrouped, _side) = (Scratch.Of<int>(count), Scratch.Of<int>(count), Scratch.Of<byte>(count));
        for (int i = 0; i < count; i++)
            _order[i] = i;
        _parts.Push(levelling.Begin(members));
        while (_parts.TryPop(out var part))
        {
            var vertices = _order.AsSpan(part.Begin..part.End);
            part = levelling.Level(part, vertices, members, fit);
            if (vertices.Length > 1 && _cut.Find(vertices))
            {
                Split(part, vertices);
                continue;
            }

            foreach (int v in vertices)
                fit[members[v]] = part.Level;
        }
    }

    /// <summary>Closes the arcs of the cut, and makes a part of each connected set on either side.</summary>
    private void Split(Part part, Span<int> vertices)
    {
        const int Above = 1, Seen = 2;
        byte[] side = _side;
        int[] first = network.First, regrouped = _regrouped;
        uint[] links = network.Links;
        foreach (int v in vertices)
            side[v] = _cut.IsAbove(v) ? (byte)Above : (byte)0;
        int tail = 0;
        foreach (int root in vertices)
        {
            int own = side[root], start = tail;
            if (own >= Seen)
                continue;
            (regrouped[tail++], side[root]) = (root, (byte)(own | Seen));
            for (int at = start; at < tail; at++)
            {
                int v = regrouped[at];
                for (int arc = first[v], end = first[v + 1]; arc < end; arc++)
                {
                    int head = (int)(links[arc] >> RegionNetwork.HeadShift), other = side[head], take = other == own ? 1 : 0;
                    if (((other ^ own) & Above) != 0)
                        links[arc] = (uint)v << RegionNetwork.HeadShift;
                    (side[head], regrouped[tail]) = ((byte)(other | (take * Seen)), head);
                    tail += take;
                }
            }

            var confined = own == Above ? part with { Low = part.Level } : part with { High = part.Level };
            _parts.Push(confined with { Begin = part.Begin + start, End = part.Begin + tail });
        }

        regrouped.AsSpan(0, tail).CopyTo(vertices);
    }
}
