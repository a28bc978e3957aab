using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;

namespace DistributedGfl.Regressions;

/// <summary>
/// Makes the remainders of a <see cref="DualPoint"/> zero. A vertex with few rows cannot absorb its own, so vertices are gathered
/// into trees, along the edges with most room, until together they can. Each tree absorbs its total, which costs the bound only
/// its square, and the rest flows along the tree. Trees stay small, so little adds up on any edge.
/// </summary>
internal sealed class FlowRepair(Workspace work, DualPoint dual, Frame frame)
{
    /// <summary>A tree is large enough once it has this share of a vertex's typical curvature in every direction.</summary>
    private const double Enough = 0.03;
    private const int Batch = 512;

    private readonly int _width = work.Width;

    /// <summary>The size of an edge's flow, in the norm that its capacity limits.</summary>
    public static double Length(Workspace work, int e)
    {
        var flow = work.Flow.AsSpan(e * work.Width, work.Width);
        double largest = 0;
        foreach (double part in flow)
            largest = Math.Max(largest, Math.Abs(part));
        return work.IsSeparable ? largest : Math.Sqrt(Dense.Dot(flow, flow));
    }

    /// <summary>Changes the duals and the block's flow, which may end above its capacity. All blocks call it together.</summary>
    public void Run()
    {
        bool[] joined = [.. work.Joined];
        Array.Clear(work.Joined);
        bool[] wanting = GrowTrees();
        var trees = new Regions(work);
        trees.Find();
        if (work.Settings.Blocks > 1)
            ShareAcrossBlocks(trees, wanting);
        work.Team.Each(
            (trees.Count + Batch - 1) / Batch, (batch, _) => Absorb(trees, batch * Batch, Math.Min(trees.Count, (batch + 1) * Batch)));
        TreeFlow.Route(work.Edges, work.Joined, dual.Remainders, _width, AddFlow);
        joined.CopyTo(work.Joined, 0);
    }

    /// <summary>Among full edges, the wider is overfilled by a smaller share.</summary>
    private double Room(int e) => (1.000001 * work.Capacity(e)) - Length(work, e);

    /// <summary>
    /// Marks the edges of the trees as joined. A tree grows as in Prim's algorithm until it is large enough or meets one that is.
    /// Returns, for each vertex, whether its tree ran out of edges first.
    /// </summary>
    private bool[] GrowTrees()
    {
        int[] seedOf = new int[work.VertexCount];
        bool[] wanting = new bool[work.VertexCount];
        double[] give = new double[_width * _width];
        var system = new PivotedCholesky(_width);
        var frontier = new PriorityQueue<(int Edge, int End), double>();
        Array.Fill(seedOf, -1);
        for (int seed = 0; seed < seedOf.Length; seed++)
        {
            frontier.Clear();
            Array.Clear(give);
            for (int v = seed, free = 0, nextTest = _width; seedOf[v] < 0;)
            {
                seedOf[v] = seed;
                if ((free += dual.AddGive(v, give)) >= nextTest)
                {
                    if (system.Factorise(give, Enough * work.Weights![seed]) == _width)
                        break;
                    nextTest = free + 1 + (free / 4);
                }

                Offer(v, frontier);
                (int Edge, int End) next = (-1, v);
                while (seedOf[next.End] == seed && frontier.Count > 0)
                    next = frontier.Dequeue();
                if (wanting[seed] = seedOf[next.End] == seed)
                    break;
                (work.Joined[next.Edge], v) = (true, next.End);
            }

            wanting[seed] = wanting[seedOf[seed]];
        }

        return wanting;
    }

    private void Offer(int v, PriorityQueue<(int Edge, int End), double> frontier)
    {
        var incidence = work.Incidence;
        for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
        {
            if (work.InnerCapacity(e) > 0)
                frontier.Enqueue((e, work.Edges.Targets[e]), -Room(e));
        }

        foreach (int e in incidence.Into(v))
        {
            if (e < work.Edges.Count && work.InnerCapacity(e) > 0)
                frontier.Enqueue((e, work.Edges.Sources[e]), -Room(e));
        }
    }

    /// <summary>A tree that ran out of edges passes what it cannot absorb over the border.</summary>
    private void ShareAcrossBlocks(Regions trees, bool[] wanting)
    {
        var (border, inner) = (work.Block.Border, work.Edges.Count);
        bool[] farWanting = work.Peers.Halo<bool>(wanting, 1);
        double[] rooms = new double[border.Count];
        for (int c = 0; c < border.Count; c++)
            (work.Joined[inner + c], rooms[c]) =
                (work.Capacity(inner + c) > 0 && (wanting[border.Vertices[c]] || farWanting[c]), Room(inner + c));
        var pieces = new BorderPieces(work, trees);
        int area = _width * _width;
        double[] totals = new double[pieces.Count * _width], gives = new double[totals.Length * _width];
        for (int piece = 0; piece < pieces.Count; piece++)
            Pool(trees[pieces.RegionOfPiece[piece]], totals.AsSpan(piece * _width, _width), gives.AsSpan(piece * area, area));
        using var answer = work.Peers.Ask(Question.Remainders, report =>
        {
            pieces.Write(report);
            report.PutArray<double>(totals);
            report.PutArray<double>(gives);
            report.PutArray<double>(rooms);
        });
        double[] inflows = answer.TakeExactly<double>(border.Count * _width);
        for (int c = 0; c < border.Count; c++)
        {
            AddFlow(inner + c, 1, inflows.AsSpan(c * _width, _width));
            Dense.Add(dual.Remainders.AsSpan(border.Vertices[c] * _width, _width), -1, inflows.AsSpan(c * _width));
        }
    }

    private void Pool(ReadOnlySpan<int> members, Span<double> total, Span<double> give)
    {
        total.Clear();
        give.Clear();
        foreach (int v in members)
        {
            Dense.Add(total, 1, dual.Remainders.AsSpan(v * _width));
            dual.AddGive(v, give);
        }
    }

    /// <summary>The second round takes up rounding in the first, and what slopes at the end of their range refused.</summary>
    private void Absorb(Regions trees, int begin, int end)
    {
        double[] step = new double[_width], give = new double[_width * _width];
        var system = new PivotedCholesky(_width);
        for (int tree = begin; tree < end; tree++)
        {
            for (int round = 0; round < 2; round++)
            {
                Pool(trees[tree], step, give);
                system.Factorise(give);
                system.Solve(step);
                foreach (ref double part in step.AsSpan())
                    part = -part;
                foreach (int v in trees[tree])
                    dual.Move(v, step);
            }
        }
    }

    private void AddFlow(int e, double sign, ReadOnlySpan<double> change)
    {
        Span<double> flow = stackalloc double[_width];
        frame.SlopeOut(change, flow);
        Dense.Add(work.Flow.AsSpan(e * _width, _width), sign, flow);
    }
}
