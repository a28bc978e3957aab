using DistributedGfl.Blocks;
using DistributedGfl.Graphs;

namespace DistributedGfl.Methods;

/// <summary>
/// The quadratic programme (4.2) of Baumgärtner et al. The direction minimises the objective's derivative along it plus half its
/// squared length, which is itself a graph-fused lasso on the edges whose ends are equal, and its duals are their flows.
/// </summary>
internal static class SteepestDescent
{
    /// <summary>A kink in a vertex's loss is an edge to one more vertex, which this much weight holds at zero.</summary>
    private const double AnchorWeight = 1e15;

    /// <summary>Sets the block's flow, and returns the direction, with each vertex's part divided by its weight.</summary>
    public static double[] Find(Workspace work, double[] x, Func<int, (double Below, double Above)> slopes)
    {
        int anchor = x.Length;
        double[] forces = new double[anchor + 1], masses = [.. x.Select((_, v) => work.Weights?[v] ?? 1), 0];
        masses[anchor] = Math.Min(AnchorWeight * masses.Sum(), DataLimits.LargestWeight);
        List<(int Source, int Target, double Capacity, int Edge)> ties = [];
        for (int v = 0; v < anchor; v++)
        {
            for (int e = work.Incidence.FirstOut[v]; e < work.Incidence.FirstOut[v + 1]; e++)
            {
                int other = work.Edges.Targets[e];
                double flow = work.Flow[e] = Math.Sign(x[v] - x[other]) * work.InnerCapacity(e);
                (forces[v], forces[other]) = (forces[v] - flow, forces[other] + flow);
                if (work.Joined[e] = x[v] == x[other] && work.InnerCapacity(e) > 0)
                    ties.Add((Math.Min(v, other), Math.Max(v, other), work.InnerCapacity(e), e));
            }

            var (below, above) = slopes(v);
            forces[v] -= (below + above) / 2;
            if (above > below)
                ties.Add((v, anchor, (above - below) / 2, -1));
        }

        ties.Sort();
        var edges = new EdgeList(
            [.. ties.Select(tie => tie.Source)], [.. ties.Select(tie => tie.Target)], [.. ties.Select(tie => tie.Capacity)], ties.Count);
        var problem = Problem.Adopt(
            Graph.Adopt(anchor + 1, edges, DuplicateEdges.Refuse), [.. forces.Zip(masses, (force, mass) => force / mass)], 1, masses);
        var solution = Solver.Solve(
            problem, new SolverOptions { Tolerance = 1e-13, MaxIterations = 20_000, KeepDuals = true, Threads = work.Team.Size });
        foreach (var (at, tie) in ties.Index().Where(tie => tie.Item.Edge >= 0))
            work.Flow[tie.Edge] = (work.Edges.Sources[tie.Edge] == tie.Source ? 1 : -1) * solution.Duals.Span[at];
        double[] direction = solution.Values.ToArray();
        return Array.ConvertAll(direction[..anchor], move => move - direction[anchor]);
    }
}
