using DistributedGfl.Blocks;

namespace DistributedGfl.Direct;

/// <summary>
/// Solves a block without cycles exactly in O(n log n), by the dynamic programme of Kolmogorov, Pock and Rolinek (2016): the
/// chain's, with the knots of a vertex's subtrees merged in a pair of heaps.
/// </summary>
internal sealed class Forest
{
    private readonly Workspace _graph;
    private readonly int[] _order, _upEdge;

    private Forest(Workspace graph, int[] order, int[] upEdge) => (_graph, _order, _upEdge) = (graph, order, upEdge);

    /// <summary>The block's trees with parents before their children, or null if it has a cycle.</summary>
    public static Forest? Of(Workspace graph)
    {
        const int Unseen = -2;
        var (incidence, edges) = (graph.Incidence, graph.Edges);
        int count = graph.VertexCount, placed = 0;
        int[] order = new int[count], upEdge = new int[count];
        Array.Fill(upEdge, Unseen);
        for (int root = 0, at = 0; root < count; root++)
        {
            if (upEdge[root] == Unseen)
                Place(root, -1);
            for (; at < placed; at++)
            {
                int v = order[at];
                for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
                {
                    if (e != upEdge[v] && !Place(edges.Targets[e], e))
                        return null;
                }

                foreach (int e in incidence.Into(v))
                {
                    if (e != upEdge[v] && e < edges.Count && !Place(edges.Sources[e], e))
                        return null;
                }
            }
        }

        return new Forest(graph, order, upEdge);

        bool Place(int v, int e)
        {
            if (upEdge[v] != Unseen)
                return false;
            (upEdge[v], order[placed++]) = (e, v);
            return true;
        }
    }

    /// <summary>Sets the fit and the flows.</summary>
    public void Solve(Survey survey, double[] fit)
    {
        double centre = survey.Centre[0];
        double[] bounds = ClipUpwards(survey);
        foreach (int v in _order)
            fit[v] = _upEdge[v] < 0 ? bounds[2 * v] : Math.Min(Math.Max(fit[Parent(v)], bounds[2 * v]), bounds[(2 * v) + 1]);

        // Each vertex passes up what its subtree has left over; an edge between different levels is full.
        var inflow = bounds.AsSpan(0, fit.Length);
        inflow.Clear();
        for (int at = _order.Length - 1; at >= 0; at--)
        {
            int v = _order[at], e = _upEdge[v];
            if (e >= 0)
            {
                double capacity = _graph.InnerCapacity(e), drop = fit[v] - fit[Parent(v)];
                double spare = inflow[v] + (Mass(v) * (_graph.Values[v] - centre - fit[v]));
                double flow = drop == 0 ? Math.Clamp(spare, -capacity, capacity) : Math.CopySign(capacity, drop);
                inflow[Parent(v)] += flow;
                _graph.Flow[e] = _graph.Edges.Sources[e] == v ? flow : -flow;
            }

            fit[v] += centre;
        }
    }

    private int Parent(int v) => _graph.Edges.Sources[_upEdge[v]] ^ _graph.Edges.Targets[_upEdge[v]] ^ v;

    private double Mass(int v) => _graph.Weights?[v] ?? 1;

    /// <summary>Returns knots 2v and 2v + 1 of each vertex: the interval to which it clips its parent's level.</summary>
    private double[] ClipUpwards(Survey survey)
    {
        int count = _order.Length;
        double most = survey.Spread * survey.MeanMass * count;
        double[] knots = new double[2 * count], slopes = new double[2 * count];
        SkewHeaps rising = new(knots, 1), falling = new(knots, -1);
        var subtrees = new (int Least, int Greatest, double Capacity)[count];
        Array.Fill(subtrees, (-1, -1, 0));
        for (int at = count - 1; at >= 0; at--)
        {
            int v = _order[at];
            var (least, greatest, below) = subtrees[v];
            double a = Mass(v), pull = a * (_graph.Values[v] - survey.Centre[0]);
            double capacity = _upEdge[v] < 0 ? 0 : Math.Min(_graph.InnerCapacity(_upEdge[v]), most);
            var (low, lowSlope) = Clip(rising, ref least, 1, a, capacity - below - pull);
            var (high, highSlope) = Clip(falling, ref greatest, -1, a, below - capacity - pull);
            (knots[2 * v], slopes[2 * v], knots[(2 * v) + 1], slopes[(2 * v) + 1]) = (low, lowSlope, Math.Max(low, high), -highSlope);
            if (capacity == 0)
            {
                knots[(2 * v) + 1] = low;
                continue;
            }

            ref var parent = ref subtrees[Parent(v)];
            parent.Least = rising.Merge(parent.Least, rising.Push(rising.Push(least, (2 * v) + 1), 2 * v));
            parent.Greatest = falling.Merge(parent.Greatest, falling.Push(falling.Push(greatest, 2 * v), (2 * v) + 1));
            parent.Capacity += capacity;
        }

        return knots;

        // Takes knots from one end until the line through them is zero. A knot taken stays in the other heap, without a slope.
        (double Root, double Slope) Clip(SkewHeaps heaps, ref int top, double sign, double a, double offset)
        {
            double slope = a;
            for (; top >= 0 && (slopes[top] == 0 || sign * ((slope * knots[top]) + offset) < 0); top = heaps.Pop(top))
                (slope, offset, slopes[top]) = (slope + (sign * slopes[top]), offset - (sign * slopes[top] * knots[top]), 0);
            slope = Math.Max(slope, a);
            return (-offset / slope, slope);
        }
    }
}
