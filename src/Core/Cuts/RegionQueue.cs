using System.Runtime.CompilerServices;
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
    private readonly RegionPlaces _places = new(graph);
    private readonly Stack<Offcut> _offcuts = new();

    /// <summary>The huge regions and offcuts that are not yet solved. Like the offcuts, it is guarded by their lock.</summary>
    private int _unsolved;

    /// <summary>Marks so many regions as open.</summary>
    public static bool[] AllOpen(int count)
    {
        bool[] open = new bool[count];
        Array.Fill(open, true);
        return open;
    }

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
        _unsolved = huge;
        graph.Team.EachInOrder(items + graph.Team.Size, (item, worker) =>
        {
            if (item < huge)
                SolveHuge(worker, regions[(int)large[item]], fit, null);
            else if (item < large.Count)
                Solver(worker).Solve(regions[(int)large[item]], fit);
            else if (item < items)
                SolveBatch(Solver(worker), (item - large.Count) * Batch, regions, open, fit);
            while (NextOffcut(wait: item >= items) is { } offcut)
                SolveHuge(worker, offcut.Members, fit, offcut);
        });
    }

    [MethodImpl(Hot.Loop)]
    private static void SolveBatch(RegionSolver solver, int first, Regions regions, bool[] open, double[] fit)
    {
        for (int region = first; region < Math.Min(open.Length, first + Batch); region++)
        {
            if (open[region] && regions.Size(region) < Large)
                solver.Solve(regions[region], fit);
        }
    }

    private void SolveHuge(int worker, ReadOnlySpan<int> members, double[] fit, Offcut? bounds)
    {
        try
        {
            Solver(worker).Solve(members, fit, bounds, offcut => Change(1, offcut));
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
        var network = new RegionNetwork(graph, _places);
        return _solvers[worker] = new RegionSolver(graph, network, loss.Levelling(network), hurry);
    }
}
