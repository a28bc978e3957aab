using DistributedGfl.Blocks;

namespace DistributedGfl.Cuts;

/// <summary>
/// Solves a region of scalar values exactly, with the flows on its border held. A part is given the best common level; if the
/// flow that this needs can be routed it is done, and otherwise a minimum cut splits it into parts above and below that level.
/// </summary>
internal sealed class RegionSolver
{
    /// <summary>An excess below this share of the numbers that it was summed from is taken for rounding.</summary>
    private const double Rounding = 1e-12;

    private readonly FlowGraph _graph;
    private readonly RegionNetwork _network;
    private readonly MinimumCut _cut;
    private readonly Stack<Part> _parts = new();
    private int[] _order = [], _regrouped = [];
    private double[] _mass = [];
    private byte[] _side = [];

    public RegionSolver(FlowGraph graph, RegionNetwork network, CancellationToken hurry)
    {
        (_graph, _network) = (graph, network);
        _cut = new MinimumCut(graph, network, hurry);
    }

    /// <summary>Sets the fit of the members, which are the vertices with their label, and the flows between them.</summary>
    public void Solve(ReadOnlySpan<int> members, int[] labels, double[] fit)
    {
        double[] values = _graph.Block.Values;
        double[]? weights = _graph.Block.Weights;

        // Levels count from one of the region's values, so that an offset in the data costs no digits.
        double origin = values[members[0]];
        int count = members.Length;
        if (count == 1)
        {
            fit[members[0]] = origin - (_graph.Outflow(members[0], 0, 1) / (weights?[members[0]] ?? 1));
            return;
        }

        _network.Load(members, labels);
        if (_order.Length <= count)
            (_order, _regrouped, _mass, _side) = (Scratch.Of<int>(count), Scratch.Of<int>(count), Scratch.Of<double>(count), Scratch.Of<byte>(count));
        double[] excess = _network.Excess, noise = _network.Noise, masses = _mass;
        for (int i = 0; i < count; i++)
        {
            double a = masses[i] = weights?[members[i]] ?? 1, pull = a * (values[members[i]] - origin);
            (excess[i], noise[i], _order[i]) = (excess[i] + pull, Rounding * (noise[i] + Math.Abs(pull)), i);
        }

        _parts.Push(new Part(0, count, 0));
        while (_parts.TryPop(out var part))
        {
            var vertices = _order.AsSpan(part.Begin..part.End);
            double sum = 0, mass = 0;
            foreach (int v in vertices)
                (sum, mass) = (sum + excess[v], mass + masses[v]);
            double rise = sum / mass, level = part.Level + rise;
            foreach (int v in vertices)
                excess[v] -= masses[v] * rise;
            if (vertices.Length > 1 && _cut.Find(vertices))
            {
                Split(part.Begin, vertices, level);
                continue;
            }

            foreach (int v in vertices)
                fit[members[v]] = origin + level;
        }
    }

    /// <summary>Closes the arcs of the cut, and makes a part of each connected set on either side.</summary>
    private void Split(int begin, Span<int> vertices, double level)
    {
        const int Above = 1, Seen = 2;
        byte[] side = _side;
        int[] first = _network.First, regrouped = _regrouped;
        uint[] links = _network.Links;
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

            _parts.Push(new Part(begin + start, begin + tail, level));
        }

        regrouped.AsSpan(0, tail).CopyTo(vertices);
    }

    /// <summary>A range of the order, whose excesses are those at the given level.</summary>
    private readonly record struct Part(int Begin, int End, double Level);
}
