using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Cuts;

/// <summary>
/// Shares regions out to a block's threads: the large ones first and one by one, then the small ones in batches. A huge region would
/// keep one thread busy long after the others, so the large parts that are cut from it come back to the queue as regions.
/// </summary>
internal sealed class RegionQueue(FlowGraph graph, ScalarLoss loss, CancellationToken hurry)
{
    private const int Large = 512, Batch = 64;

    private readonly RegionSolver?[] _solvers = new RegionSolver?[graph.Team.Size];
    private readonly int[] _place = GC.AllocateUninitializedArray<int>(graph.VertexCount);
    private readonly int[] _firstArc = GC.AllocateUninitializedArray<int>(graph.Edges.Count);
    private readonly Stack<Offcut> _offcuts = new();

    /// <summary>The huge regions and offcuts that are not yet solved. Like the offcuts, it is guarded by their lock.</summary>
    private int _unsolved;
    private int _lastLabel;

    /// <summary>Solves each open region exactly.</summary>
    public void Solve(Regions regions, bool[] open, double[] fit)
    {
        List<long> large = [];
        for (int region = 0; region < open.Length; region++)
        {
            if (open[region] && regions.Size(region) >= Large)
                large.Add(((long)-regions.Size(region) << 32) | (uint)region);
        }

        large.Sort();
        int huge = 0, items = large.Count + ((open.Length + Batch - 1) / Batch);
        while (huge < large.Count && regions.Size((int)large[huge]) >= RegionSolver.Huge)
            huge++;
        (_unsolved, _lastLabel) = (huge, regions.Count);
        graph.Team.EachInOrder(items + graph.Team.Size, (item, worker) =>
        {
            if (item < huge)
                SolveHuge(worker, regions[(int)large[item]], regions.Label, fit, null);
            else if (item < large.Count)
                Solver(worker).Solve(regions[(int)large[item]], regions.Label, fit);
            else if (item < items)
                SolveBatch(Solver(worker), (item - large.Count) * Batch, regions, open, fit);
            while (NextOffcut(wait: item >= items) is { } offcut)
                SolveHuge(worker, offcut.Members, regions.Label, fit, offcut);
        });

        for (int item = 0; item < huge; item++)
        {
            foreach (int v in regions[(int)large[item]])
                regions.Label[v] = (int)large[item];
        }
    }

    private static void SolveBatch(RegionSolver solver, int first, Regions regions, bool[] open, double[] fit)
    {
        for (int region = first; region < Math.Min(open.Length, first + Batch); region++)
        {
            if (open[region] && regions.Size(region) < Large)
                solver.Solve(regions[region], regions.Label, fit);
        }
    }

    private void SolveHuge(int worker, ReadOnlySpan<int> members, int[] labels, double[] fit, Offcut? bounds)
    {
        try
        {
            Solver(worker).Solve(members, labels, fit, bounds, offcut =>
            {
                int label = Interlocked.Increment(ref _lastLabel);
                foreach (int v in offcut.Members)
                    labels[v] = label;
                Change(1, offcut);
            });
        }
        finally
        {
            Change(-1, null);
        }
    }

    private void Change(int unsolved, Offcut? added)
    {
        lock (_offcuts)
        {
            _unsolved += unsolved;
            if (added is not null)
                _offcuts.Push(added);
            Monitor.PulseAll(_offcuts);
        }
    }

    private Offcut? NextOffcut(bool wait)
    {
        lock (_offcuts)
        {
            while (wait && _offcuts.Count == 0 && _unsolved > 0)
                Monitor.Wait(_offcuts);
            return _offcuts.TryPop(out var offcut) ? offcut : null;
        }
    }

    private RegionSolver Solver(int worker)
    {
        if (_solvers[worker] is { } solver)
            return solver;
        var network = new RegionNetwork(graph, _place, _firstArc);
        return _solvers[worker] = new RegionSolver(graph, network, loss.Levelling(network), hurry);
    }
}
