using DistributedGfl.Blocks;
using DistributedGfl.Threading;

namespace DistributedGfl.Direct;

/// <summary>
/// Solves a block whose edges all join a vertex to the next. Stretches that fit the cache are solved apart on all threads; then a
/// window around each seam is solved again, and widened until it agrees with what lies beside it.
/// </summary>
internal static class Chains
{
    private const int Stretch = 1 << 14, FirstWindow = 16;

    public static void Solve(Workspace work, double[] fit) =>
        Solve(
            new Chain(work.Values, work.Weights, work.Incidence.FirstOut, work.Edges.Weights, work.Settings.Lambda, fit, work.Flow),
            work.Team);

    public static void Solve(Chain chain, Team team)
    {
        double[] fit = chain.Fit;
        int count = fit.Length;
        var solvers = new ChainSolver?[team.Size];
        for (int seam = Stretch; seam < count; seam += Stretch)
        {
            if (chain.EdgeAfter(seam - 1) is >= 0 and var e)
                chain.Flow[e] = 0;
        }

        team.Each((count + Stretch - 1) / Stretch, (stretch, worker) =>
            (solvers[worker] ??= new ChainSolver(chain)).Solve(stretch * Stretch, Math.Min(count, (stretch + 1) * Stretch)));

        var solver = solvers[0] ?? new ChainSolver(chain);
        long budget = count / 2;
        for (int seam = Stretch; seam < count; seam += Stretch)
        {
            for (int reach = FirstWindow, begin = seam, end = seam; !Agrees(begin) || !Agrees(end); reach *= 2)
            {
                (begin, end) = (Math.Max(0, begin - reach), Math.Min(count, end + reach));
                while (begin > 0 && fit[begin - 1] == fit[begin])
                    begin--;
                while (end < count && fit[end - 1] == fit[end])
                    end++;

                // Long regions would be solved again at every seam, so they are left to one pass over the whole.
                if ((budget -= end - begin) < 0)
                {
                    solver.Solve(0, count);
                    return;
                }

                solver.Solve(begin, end);
            }
        }

        // Whether the flow into v is one that its level and the one before allow.
        bool Agrees(int v) => chain.EdgeAfter(v - 1) is not (>= 0 and var e)
            || fit[v - 1] == fit[v]
            || chain.Flow[e] == Math.CopySign(chain.Capacity(e), fit[v - 1] - fit[v]);
    }
}
