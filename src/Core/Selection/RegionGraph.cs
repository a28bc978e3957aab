using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistributedGfl.Graphs;

namespace DistributedGfl.Selection;

/// <summary>
/// A problem of single values with each region of a fit taken as one vertex, which has the mean and the mass of its data.
/// </summary>
internal sealed class RegionGraph
{
    private readonly EdgeList _edges;
    private readonly double[] _levels, _means, _masses;

    [MethodImpl(Hot.Loop)]
    public RegionGraph(Graph graph, RowLosses data, Solution solution)
    {
        int count = solution.RegionCount;
        var regions = solution.Regions.Span;
        var fit = solution.Values.Span;
        (_levels, _means, _masses) = (new double[count], new double[count], new double[count]);
        for (int v = 0; v < regions.Length; v++)
        {
            _levels[regions[v]] = fit[v];
            for (int row = data.Rows.Start(v); row < data.Rows.Start(v + 1); row++)
                Pool(ref _means[regions[v]], ref _masses[regions[v]], data.Cell(row, 0));
        }

        List<int> sources = [], targets = [];
        List<double> weights = [];
        var edges = graph.List;
        for (int e = 0; e < edges.Count; e++)
        {
            var (source, target, weight) = edges[e];
            if (regions[source] == regions[target] || weight == 0)
                continue;
            sources.Add(regions[source]);
            targets.Add(regions[target]);
            weights.Add(weight);
        }

        _edges = new EdgeList([.. sources], [.. targets], [.. weights], sources.Count);
    }

    /// <summary>
    /// Everything is fused once lambda times the weight of each cut is at least the excess of data over the mean on one side of it.
    /// This is the most that the level sets of the fit ask for: a step of Dinkelbach's method.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double HardestLevelCut()
    {
        int count = _levels.Length;
        int[] part = new int[count], order = [.. Enumerable.Range(0, count)], place = new int[count];
        Array.Sort([.. _levels], order);
        for (int i = 0; i < count; i++)
            place[order[i]] = i;
        var sets = new DisjointSets(part);
        double[] cuts = new double[count];
        for (int e = 0; e < _edges.Count; e++)
        {
            var (source, target, weight) = _edges[e];
            sets.Join(source, target);
            double change = place[source] < place[target] ? weight : -weight;
            (cuts[source], cuts[target]) = (cuts[source] + change, cuts[target] - change);
        }

        var parts = new (double Mean, double Mass, double Excess, double Cut, double Level)[sets.Number()];
        for (int r = 0; r < count; r++)
            Pool(ref parts[part[r]].Mean, ref parts[part[r]].Mass, (_means[r], _masses[r]));

        // A cut is judged when the next region of its part is higher, so the whole part never is.
        double hardest = 0;
        foreach (int r in order)
        {
            ref var below = ref parts[part[r]];
            hardest = _levels[r] > below.Level && below.Cut > 0 ? Math.Max(hardest, Math.Abs(below.Excess) / below.Cut) : hardest;
            (below.Cut, below.Level, below.Excess) =
                (below.Cut + cuts[r], _levels[r], below.Excess + (_masses[r] * (_means[r] - below.Mean)));
        }

        return hardest;
    }

    /// <summary>Returns null if the sums are beyond what a problem may hold.</summary>
    public Problem? ToProblem()
    {
        Dictionary<(int Low, int High), double> pairs = [];
        for (int e = 0; e < _edges.Count; e++)
        {
            var (source, target, weight) = _edges[e];
            CollectionsMarshal.GetValueRefOrAddDefault(pairs, (Math.Min(source, target), Math.Max(source, target)), out _) += weight;
        }

        try
        {
            int[] lows = [.. pairs.Keys.Select(pair => pair.Low)], highs = [.. pairs.Keys.Select(pair => pair.High)];
            return Problem.Adopt(Graph.FromEdges(_means.Length, lows, highs, [.. pairs.Values]), _means, 0, _masses);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static void Pool(ref double mean, ref double mass, (double Value, double Mass) cell) =>
        mean += cell.Mass > 0 ? cell.Mass * (cell.Value - mean) / (mass += cell.Mass) : 0;
}
