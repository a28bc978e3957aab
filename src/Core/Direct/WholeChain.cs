using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Memory;
using DistributedGfl.Recovery;
using DistributedGfl.Threading;

namespace DistributedGfl.Direct;

/// <summary>
/// A series with the squared loss, in one process. Making a block's edge list and incidence would take longer than solving it.
/// </summary>
internal static class WholeChain
{
    public static bool Suits(Problem problem, SolveSettings settings) =>
        settings is { Blocks: 1, HasExactFinish: true, Holdout: null, Model.Sparsity: 0 }
        && settings.Model.Loss == Loss.Squared
        && problem is { Graph.IsChain: true, Rows.First: null, HasMissingCells: false }
        && !problem.Rows.Weights.AsSpan().Contains(0);

    public static (BlockFit Fit, Certificate Proof) Solve(Problem problem, SolveSettings settings, int threads)
    {
        int count = settings.VertexCount;
        using var team = Team.For(count, threads);
        var arena = new Arena(team, recycles: !settings.KeepsFlow);
        double[] fit = GC.AllocateUninitializedArray<double>(count), flow = arena.Take<double>(count - 1);
        var chain = new Chain(problem.Rows.Cells, problem.Rows.Weights, null, problem.Graph.Weights, settings.Lambda, fit, flow);
        Chains.Solve(chain, team);
        Func<int, int, Certificate> ofRun = (begin, end) => Certify(chain, begin, end);
        var proof = Certificate.Sum(team.Map(count, (begin, end) => Certificate.Halved(begin, end, ofRun)));
        arena.Recycle();
        return (new BlockFit(null, fit, Regions(fit, team), []) { Flow = settings.KeepsFlow ? flow : null }, proof);
    }

    /// <summary>The terms of some vertices and of the edges that leave them.</summary>
    [MethodImpl(Hot.Loop)]
    private static Certificate Certify(Chain chain, int begin, int end)
    {
        double[] values = chain.Values, fit = chain.Fit, flows = chain.Flow;
        double[]? masses = chain.Masses;
        double inflow = chain.FlowAfter(begin - 1);
        Certificate edges = default, vertices = default;
        for (int v = begin; v < end; v++)
        {
            double outflow = 0, a = masses?[v] ?? 1, residual = values[v] - fit[v];
            if (v < flows.Length)
                edges += Certificate.OfDrop(fit[v] - fit[v + 1], outflow = flows[v], chain.Capacity(v));
            double force = (a * residual) + inflow - outflow;
            vertices += new Certificate(0.5 * a * residual * residual, 0.5 * force * (masses is null ? force : force / a));
            inflow = outflow;
        }

        return edges + vertices;
    }

    private static int[] Regions(double[] fit, Team team)
    {
        int[] regions = GC.AllocateUninitializedArray<int>(fit.Length);
        int[] before = team.SumsBefore(fit.Length, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            int jumps = 0;
            for (int v = begin; v < end; v++)
                regions[v] = jumps += v > 0 && fit[v] != fit[v - 1] ? 1 : 0;
            return jumps;
        });
        team.Ranges(fit.Length, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            int jumps = before[begin / Team.Grain];
            foreach (ref int region in regions.AsSpan(begin..end))
                region += jumps;
        });
        return regions;
    }
}
