using DistributedGfl.Blocks;

namespace DistributedGfl.Direct;

/// <summary>
/// Solves a block whose edges all join a vertex to the next. Stretches that fit the cache are solved apart on all threads; then a
/// window around each seam is solved again, and widened until it agrees with what lies beside it.
/// </summary>
internal static class Chains
{
    private const int Stretch = 1 << 14, FirstWindow = 16;

    public static void Solve(Workspace graph, Survey survey, double[] fit)
    {
        int count = fit.Length;
        var solvers = new ChainSolver?[graph.Team.Size];
        graph.Team.Each((count + Stretch - 1) / Stretch, (stretch, worker) =>
            (solvers[worker] ??= new ChainSolver(graph, survey, fit)).Solve(stretch * Stretch, Math.Min(count, (stretch + 1) * Stretch)));

        var solver = solvers[0] ?? new ChainSolver(graph, survey, fit);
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
        bool Agrees(int v)
        {
            int[] firstOut = graph.Incidence.FirstOut;
            if (v == 0 || v == count || firstOut[v] == firstOut[v - 1] || fit[v - 1] == fit[v])
                return true;
            return graph.Flow[firstOut[v - 1]] == Math.CopySign(graph.InnerCapacity(firstOut[v - 1]), fit[v - 1] - fit[v]);
        }
    }
}
