using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>An assignment of a graph's vertices to parts, with the size of each part and the limits on it.</summary>
internal sealed class Split
{
    private readonly Size[] _sizes, _most;
    private readonly long[] _leastLoad;
    private readonly double _loadPerVertex;
    private int _outOfBounds, _emptiest;
    private double _emptiestUntil;

    /// <summary>Starts with every vertex in part 0.</summary>
    /// <param name="graph">The graph to split.</param>
    /// <param name="shares">The size that each part should have, relative to the others.</param>
    /// <param name="tolerance">The share by which a part may exceed its size. Its load may fall short by twice as much.</param>
    public Split(LoadGraph graph, int[] shares, double tolerance)
    {
        Graph = graph;
        Part = new int[graph.VertexCount];
        Border = new bool[graph.VertexCount];
        _sizes = new Size[shares.Length];
        _most = new Size[shares.Length];
        _leastLoad = new long[shares.Length];
        _loadPerVertex = (double)graph.Total.Load / graph.Total.Count;
        _sizes[0] = graph.Total;
        Array.Fill(Border, true);
        double whole = shares.Sum();
        for (int p = 0; p < shares.Length; p++)
        {
            double load = graph.Total.Load * (shares[p] / whole), count = graph.Total.Count * (shares[p] / whole);
            _most[p] = new Size(Limit(load), Limit(count));
            _leastLoad[p] = (long)(load * (1 - (2 * tolerance)));
        }

        Recount();

        long Limit(double mean) => (long)Math.Max(mean * (1 + tolerance), Math.Ceiling(mean));
    }

    public LoadGraph Graph { get; private set; }

    public int[] Part { get; private set; }

    /// <summary>True of every vertex that has a neighbour in another part, and perhaps of some others.</summary>
    public bool[] Border { get; private set; }

    public int Parts => _sizes.Length;

    public bool IsBalanced => _outOfBounds == 0;

    public bool IsOverloaded => Enumerable.Range(0, Parts).Any(p => _sizes[p].Load > _most[p].Load);

    /// <summary>The sum of the squares of all that the parts have beyond their limits.</summary>
    public double Excess => IsBalanced ? 0 : Enumerable.Range(0, Parts).Sum(p => ExcessOf(p, 0, 0));

    /// <summary>A part that is within 1% of being the least full. The search is repeated only when that may no longer hold.</summary>
    public int Emptiest
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if (Fill(_emptiest) <= _emptiestUntil)
                return _emptiest;
            for (int p = 0; p < Parts; p++)
                _emptiest = Fill(p) < Fill(_emptiest) ? p : _emptiest;
            _emptiestUntil = Fill(_emptiest) + 0.01;
            return _emptiest;
        }
    }

    /// <summary>How full a part is: 1 at the first of its limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Fill(int p) => Math.Max((double)_sizes[p].Load / _most[p].Load, (double)_sizes[p].Count / _most[p].Count);

    /// <summary>One over the sum of the shares that v would take of a part's free load and count; 0 if v does not fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Room(int p, int v)
    {
        var (most, size, load) = (_most[p], _sizes[p], Graph.Loads[v]);
        if (!most.Holds(size.Load + load, size.Count + Graph.Count(v)))
            return 0;
        double freeLoad = most.Load - size.Load, freeCount = most.Count - size.Count;
        return freeLoad * freeCount / ((load * freeCount) + (Graph.Count(v) * freeLoad));
    }

    /// <summary>How much <see cref="Excess"/> would grow if v moved to another part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ExcessOfMove(int v, int to)
    {
        int from = Part[v], load = Graph.Loads[v], count = Graph.Count(v);
        double after = ExcessOf(from, -load, -count) + ExcessOf(to, load, count);
        return IsBalanced ? after : after - (ExcessOf(from, 0, 0) + ExcessOf(to, 0, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int v, int to)
    {
        int from = Part[v];
        Resize(from, -Graph.Loads[v], -Graph.Count(v));
        Place(v, to);
        if (Fill(from) + 0.02 < _emptiestUntil)
            _emptiestUntil = -1;
    }

    /// <summary>Takes all vertices out of their parts; each must then be placed again.</summary>
    public void Empty()
    {
        Array.Clear(_sizes);
        Recount();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int v, int to) => Resize(Part[v] = to, Graph.Loads[v], Graph.Count(v));

    /// <summary>Carries the assignment over to the graph that was coarsened into the present one.</summary>
    /// <param name="cluster">The present vertex of each finer vertex. The split takes the array over.</param>
    /// <param name="fine">Gives the finer graph, once its border is known.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(int[] cluster, Func<bool[], LoadGraph> fine)
    {
        bool[] border = GC.AllocateUninitializedArray<bool>(cluster.Length);
        for (int v = 0; v < border.Length; v++)
            (border[v], cluster[v]) = (Border[cluster[v]], Part[cluster[v]]);
        (Graph, Part, Border) = (fine(border), cluster, border);
    }

    /// <summary>Leaves only the upper limit on load.</summary>
    public void LiftCountLimits()
    {
        for (int p = 0; p < Parts; p++)
            (_most[p].Count, _leastLoad[p]) = (long.MaxValue, 0);
        Recount();
    }

    private void Recount()
    {
        (_outOfBounds, _emptiestUntil) = (0, -1);
        for (int p = 0; p < Parts; p++)
            _outOfBounds += IsOutOfBounds(p) ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Resize(int p, int load, int count)
    {
        _outOfBounds -= IsOutOfBounds(p) ? 1 : 0;
        _sizes[p].Load += load;
        _sizes[p].Count += count;
        _outOfBounds += IsOutOfBounds(p) ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOutOfBounds(int p) => !_most[p].Holds(_sizes[p].Load, _sizes[p].Count) || _sizes[p].Load < _leastLoad[p];

    /// <summary>Squares let a part that is far over its limit pass vertices through a neighbour that is just full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ExcessOf(int p, int moreLoad, int moreCount)
    {
        long load = _sizes[p].Load + moreLoad;
        double ofLoad = Math.Max(0, Math.Max(load - _most[p].Load, _leastLoad[p] - load));
        double ofCount = Math.Max(0, _sizes[p].Count + moreCount - _most[p].Count) * _loadPerVertex;
        return (ofLoad * ofLoad) + (ofCount * ofCount);
    }
}
