using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Cuts;

/// <summary>
/// Solves a region of scalar values exactly, with the flows on its border held. A part is given the best common level; if the
/// flow that this needs can be routed it is done, and otherwise a minimum cut splits it into parts above and below that level.
/// </summary>
internal sealed class RegionSolver(FlowGraph graph, RegionNetwork network, ILevelling levelling, CancellationToken hurry)
{
    /// <summary>The size from which a region gives its large parts away.</summary>
    public const int Huge = 1 << 14;

    private readonly MinimumCut _cut = new(graph, network, hurry);
    private readonly Stack<Part> _parts = new();
    private readonly List<Part> _split = [];
    private int[] _order = [], _regrouped = [];
    private byte[] _side = [];

    /// <summary>Sets the fit of the members and the flows between them.</summary>
    /// <param name="members">The region.</param>
    /// <param name="fit">The block's fit.</param>
    /// <param name="bounds">The offcut that the region is, if it is one.</param>
    /// <param name="giveAway">Takes the parts that this call will not solve. They depend on sizes alone, and not on the threads.</param>
    [MethodImpl(Hot.Loop)]
    public void Solve(ReadOnlySpan<int> members, double[] fit, Offcut? bounds = null, Action<Offcut>? giveAway = null)
    {
        int count = members.Length;
        if (count == 1)
        {
            fit[members[0]] = levelling.Alone(members[0], -graph.Outflow(members[0], 0, 1), fit[members[0]]);
            return;
        }

        network.Load(members);
        if (_order.Length <= count)
        {
            (_order, _regrouped, _side) =
                (network.Arena.Roomy<int>(count), network.Arena.Roomy<int>(count), network.Arena.Roomy<byte>(count));
        }
        for (int i = 0; i < count; i++)
            _order[i] = i;
        var whole = levelling.Begin(members);
        _parts.Push(bounds is null ? whole : whole with { Low = bounds.Low, High = bounds.High });
        while (_parts.TryPop(out var part))
        {
            var vertices = _order.AsSpan(part.Begin..part.End);
            if (giveAway is not null && vertices.Length >= Huge / 4 && vertices.Length <= count / 2)
            {
                int[] offcut = new int[vertices.Length];
                for (int i = 0; i < offcut.Length; i++)
                    offcut[i] = members[vertices[i]];
                giveAway(new Offcut(offcut, part.Low, part.High));
                continue;
            }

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

    /// <summary>Closes the arcs of the cut, and makes a part of each connected set on each side.</summary>
    [MethodImpl(Hot.Loop)]
    private void Split(Part part, Span<int> vertices)
    {
        const int Seen = 4;
        byte[] side = _side;
        int[] first = network.First, regrouped = _regrouped;
        uint[] links = network.Links;
        foreach (int v in vertices)
            side[v] = (byte)_cut.Side(v);
        int tail = 0;
        Part largest = default;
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
                    if ((other & ~Seen) != own)
                        links[arc] = (uint)v << RegionNetwork.HeadShift;
                    (side[head], regrouped[tail]) = ((byte)(other | (take * Seen)), head);
                    tail += take;
                }
            }

            var confined = part with
            {
                Low = own == MinimumCut.Below ? part.Low : part.Level,
                High = own == MinimumCut.Above ? part.High : part.Level,
            };
            confined = confined with { Begin = part.Begin + start, End = part.Begin + tail };
            _split.Add(confined);
            largest = tail - start > largest.End - largest.Begin ? confined : largest;
        }

        // The largest comes last, so that the others can be given away before it is started.
        _parts.Push(largest);
        foreach (var other in _split)
        {
            if (other.Begin != largest.Begin)
                _parts.Push(other);
        }

        _split.Clear();
        regrouped.AsSpan(0, tail).CopyTo(vertices);
    }
}
