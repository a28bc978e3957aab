using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Cuts;

/// <summary>Shares regions out to a block's threads: the large ones first and one by one, then the small ones in batches.</summary>
internal sealed class RegionQueue(FlowGraph graph, ScalarLoss loss, CancellationToken hurry)
{
    private const int Large = 512, Batch = 64;

    private readonly RegionSolver?[] _solvers = new RegionSolver?[graph.Team.Size];
    private readonly int[] _place = GC.AllocateUninitializedArray<int>(graph.VertexCount);
    private readonly int[] _firstArc = GC.AllocateUninitializedArray<int>(graph.Edges.Count);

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
        graph.Team.EachInOrder(large.Count + ((open.Length + Batch - 1) / Batch), (item, worker) =>
        {
            var solver = _solvers[worker] ??= NewSolver();
            if (item < large.Count)
            {
                solver.Solve(regions[(int)large[item]], regions.Label, fit);
                return;
            }

            for (int region = (item - large.Count) * Batch, end = Math.Min(open.Length, region + Batch); region < end; region++)
            {
                if (open[region] && regions.Size(region) < Large)
                    solver.Solve(regions[region], regions.Label, fit);
            }
        });
    }

    private RegionSolver NewSolver()
    {
        var network = new RegionNetwork(graph, _place, _firstArc);
        return new RegionSolver(graph, network, loss.Levelling(network), hurry);
    }
}
