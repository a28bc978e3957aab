using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// Improves a split by moving single vertices, best first and each at most once in a pass, after Fiduccia and Mattheyses.
/// The gain of a move is the number of edges by which it lessens the cut.
/// </summary>
internal sealed class Refinement(Split split)
{
    private const int MostPasses = 8, MostBalancingPasses = 24;

    private readonly LoadGraph _graph = split.Graph;
    private readonly GainHeap _heap = new(split.Graph.VertexCount);
    private readonly Links _links = new(split.Parts);
    private readonly bool[] _locked = new bool[split.Graph.VertexCount];
    private readonly List<int> _moved = [], _origins = [];
    private Aim _aim;

    private enum Aim
    {
        /// <summary>Any move to a neighbouring part that does not add to the excess.</summary>
        Cut,

        /// <summary>Moves to neighbouring parts that lessen the excess.</summary>
        Diffusion,

        /// <summary>Moves of any vertex that lessen the excess, to the emptiest part too.</summary>
        Transfer,
    }

    /// <summary>Balances the split, and then lessens its cut until a pass gains under one edge for 20 vertices of the border.</summary>
    public void Run()
    {
        Balance();
        for (int pass = 0; pass < MostPasses; pass++)
        {
            int border = Begin(Aim.Cut);
            if (20 * Climb(patience: Math.Clamp(border / 4, 12, 1000)) <= border)
                break;
        }
    }

    /// <summary>Brings the parts within their limits, as far as single moves can, at the least cost in cut edges.</summary>
    public void Balance()
    {
        var aim = Aim.Diffusion;
        for (int pass = 0; pass < MostBalancingPasses && !split.IsBalanced; pass++)
        {
            double before = split.Excess;
            Begin(aim);
            while (!split.IsBalanced && TryMove(out _))
            {
            }

            double left = split.Excess / before;
            if (aim == Aim.Transfer && left > 0.99)
                break;
            aim = left > 0.7 ? Aim.Transfer : aim;
        }
    }

    /// <summary>Grows part 1 of a new bisection from one vertex, until it has its share.</summary>
    public void Grow(int seed)
    {
        split.Move(seed, 1);
        Begin(Aim.Diffusion);
        while (split.Fill(1) < split.Fill(0) && TryMove(out _))
        {
        }
    }

    /// <summary>Makes moves, even losing ones, until so many bring no new best; then returns to the best, and gives its gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Climb(int patience)
    {
        long gained = 0, best = 0;
        int kept = 0;
        for (bool balanced = split.IsBalanced; _moved.Count - kept < patience && TryMove(out int gain);)
        {
            gained += gain;
            if (gained > best || balanced != split.IsBalanced)
                (best, kept, balanced) = (gained, _moved.Count, split.IsBalanced);
        }

        for (int at = _moved.Count - 1; at >= kept; at--)
            split.Move(_moved[at], _origins[at]);
        return best;
    }

    /// <summary>Starts a pass, and returns the number of vertices on the border.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Begin(Aim aim)
    {
        _aim = aim;
        _heap.Clear();
        _moved.Clear();
        _origins.Clear();
        Array.Clear(_locked);
        bool[] border = split.Border;
        int count = 0;
        for (int v = 0; v < border.Length; v++)
        {
            if (!border[v] && aim != Aim.Transfer)
            {
                int skip = border.AsSpan(v).IndexOf(true);
                if (skip < 0)
                    break;
                v += skip;
            }

            if (BestMove(v, out int gain, out border[v]) >= 0)
                _heap.Set(v, gain);
            count += border[v] ? 1 : 0;
        }

        return count;
    }

    /// <summary>
    /// Makes the best move there is. The heap holds upper bounds on the gains, which a neighbour's move updates in constant
    /// time; a vertex is examined again only when it comes to the top, so that hubs stay cheap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryMove(out int gain)
    {
        while (_heap.Count > 0)
        {
            int v = _heap.Top, to = BestMove(v, out gain, out _);
            if (to >= 0 && gain < _heap.Gain(v))
            {
                _heap.Set(v, gain);
                continue;
            }

            _heap.RemoveTop();
            _locked[v] = true;
            if (to >= 0)
            {
                Move(v, to);
                return true;
            }
        }

        gain = 0;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int v, int to)
    {
        int[] part = split.Part;
        int from = part[v];
        _moved.Add(v);
        _origins.Add(from);
        split.Move(v, to);
        split.Border[v] = true;
        for (int arc = _graph.Start[v]; arc < _graph.Start[v + 1]; arc++)
        {
            int u = _graph.Heads[arc], weight = _graph.Weight(arc);
            split.Border[u] = true;
            if (_heap.Contains(u))
            {
                long bound = _heap.Gain(u) + ((long)weight * (part[u] == from ? 2 : part[u] == to ? -1 : 1));
                _heap.Set(u, (int)Math.Min(bound, int.MaxValue));
            }
            else if (!_locked[u] && part[u] != to)
            {
                if (BestMove(u, out int gain, out _) >= 0)
                    _heap.Set(u, gain);
                else
                    _locked[u] = true;
            }
        }
    }

    /// <summary>The part that v gains most by moving to, of those that the aim allows, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestMove(int v, out int gain, out bool onBorder)
    {
        int from = split.Part[v], best = -1, strongest = 0;
        _links.Add(_graph, v, split.Part);
        onBorder = false;
        foreach (int to in _links.Labels)
        {
            onBorder |= to != from;
            if (to != from && _links[to] > strongest && Allows(v, to))
                (best, strongest) = (to, _links[to]);
        }

        if (best < 0 && _aim == Aim.Transfer && split.Emptiest is var emptiest && emptiest != from && Allows(v, emptiest))
            best = emptiest;
        gain = strongest - _links[from];
        _links.Clear();
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Allows(int v, int to) => _aim == Aim.Cut ? split.ExcessOfMove(v, to) <= 0 : split.ExcessOfMove(v, to) < 0;
}
