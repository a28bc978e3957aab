using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;

namespace DistributedGfl.Regressions;

/// <summary>
/// Finishes regressions on which the iteration crawls: features of very different sizes make edges stiff in some directions and slack
/// in others, differently on each. A problem of bounded size is gathered in block 0 and solved by <see cref="PrimalDualNewton"/>, once
/// the iteration has cost, or is bound to cost, as much as that will. All blocks call it together.
/// </summary>
internal sealed class BarrierFinish(Workspace work, Design design)
{
    private const int FirstThought = 400;

    /// <summary>The most numbers that are gathered: a coefficient's worth for each vertex, edge and row.</summary>
    private const double MostNumbers = 1e7;

    private Whole? _whole;
    private double _due = double.NaN, _objective = double.PositiveInfinity, _bound;
    private (int Iteration, double Gap) _lastGain = (0, double.PositiveInfinity);

    /// <summary>A fit and the point that proves it, if this is the time and the problem is small enough. It is tried only once.</summary>
    public (double[] Fit, InteriorFit Proof)? Try(int iterations, Certificate share, CancellationToken hurry)
    {
        if (double.IsPositiveInfinity(_due))
            return null;
        double ahead = IterationsAhead(iterations, share);
        if (iterations >= FirstThought && double.IsNaN(_due))
            _due = Plan(hurry);
        if (!(Math.Max(iterations, ahead) >= _due) || double.IsPositiveInfinity(_due))
            return null;
        var frame = Frame.For(work, design, rotated: false);
        double[] pooled = BlockRegression.Pooled(work, design, frame);
        byte[] own = work.Block.Index == 0 ? Solve(frame.Scales, pooled, hurry) : [.. work.Peers.Link.Receive(0)];
        (_due, _whole) = (double.PositiveInfinity, null);
        using var answer = new MemoryStream(own);
        return answer.Take<bool>() ? (Next(), new InteriorFit(Next(), Next(), new TermDuals(Next(), Next()))) : null;

        double[] Next() => answer.TakeArray<double>();
    }

    /// <summary>At best the gap falls with the cube of the iterations. If doubling them gained nothing, there is no end in sight.</summary>
    private double IterationsAhead(int iterations, Certificate share)
    {
        double[] sums = work.Peers.Combine([share.Objective, share.Gap], []).Sums;
        (_objective, _bound) = (double.MinNumber(_objective, sums[0]), double.MaxNumber(_bound, sums[0] - sums[1]));
        double gap = 1 - (_bound / _objective);
        _lastGain = gap < 0.9 * _lastGain.Gap ? (iterations, gap) : _lastGain;
        return iterations >= 2L * _lastGain.Iteration
            ? double.MaxValue
            : iterations * (Math.Cbrt(gap / work.Settings.Options.Tolerance) - 1);
    }

    /// <summary>Gathers the problem, and returns the iterations that cost as much as its solve, or infinity if it is too large.</summary>
    private double Plan(CancellationToken hurry)
    {
        var (settings, index) = (work.Settings, work.Block.Index);
        double[] counts = new double[settings.Blocks + 1];
        (counts[index], counts[^1]) = (work.VertexCount, design.Weights.Length);
        counts = work.Peers.Combine(counts, []).Sums;
        if ((counts[^1] + settings.VertexCount + settings.EdgeCount) * work.Width > MostNumbers)
            return double.PositiveInfinity;
        byte[] own = Describe((int)counts.Take(index).Sum());
        if (index > 0)
        {
            work.Peers.Link.Send(0, own);
        }
        else
        {
            var (problem, shares) = Gather(own);
            if (BlockCholesky.Plan(problem.VertexCount, problem.Edges, work.Width, hurry) is { } system)
                _whole = new Whole(problem, system, shares);
        }

        return work.Peers.Combine([], [index > 0 ? 0 : _whole?.Due ?? double.PositiveInfinity]).Maxima[0];
    }

    /// <summary>The block's edges, with its vertices numbered from the given one, and its rows.</summary>
    private byte[] Describe(int first)
    {
        var (edges, border) = (work.Edges, work.Block.Border);
        int[] far = work.Peers.Halo<int>([.. Enumerable.Range(first, work.VertexCount)], 1);
        return Messages.Of(message =>
        {
            message.PutArray<int>([.. edges.Sources.Take(edges.Count).Select(v => first + v), .. far]);
            message.PutArray<int>([.. edges.Targets.Take(edges.Count).Concat(border.Vertices).Select(v => first + v)]);
            message.PutArray<double>([.. Enumerable.Range(0, work.Block.EdgeCount).Select(work.Capacity)]);
            design.Write(message);
        });
    }

    private (WholeRegression Problem, Share[] Shares) Gather(byte[] own)
    {
        List<int> sources = [], targets = [];
        List<double> capacities = [];
        Dictionary<(int Source, int Target), int> crossing = [];
        var designs = new Design[work.Settings.Blocks];
        var shares = new Share[designs.Length];
        for (int block = 0, vertex = 0, row = 0; block < designs.Length; block++)
        {
            using var message = new MemoryStream(block == 0 ? own : [.. work.Peers.Link.Receive(block)]);
            int[] from = message.TakeArray<int>(), to = message.TakeArray<int>();
            double[] room = message.TakeArray<double>();
            var part = designs[block] = Design.Read(message, design.Loss, work.Width);
            var places = new (int Edge, int Sign)[from.Length];
            for (int e = 0; e < from.Length; e++)
            {
                // An edge from an earlier block has been listed by that one, pointing the other way.
                if (room[e] == 0 || from[e] < vertex)
                {
                    places[e] = room[e] == 0 ? default : (crossing[(to[e], from[e])], -1);
                    continue;
                }

                if (from[e] >= vertex + part.VertexCount)
                    crossing[(from[e], to[e])] = sources.Count;
                places[e] = (sources.Count, 1);
                sources.Add(from[e]);
                targets.Add(to[e]);
                capacities.Add(room[e]);
            }

            var (nextVertex, nextRow) = (vertex + part.VertexCount, row + part.Weights.Length);
            shares[block] = new Share((vertex * work.Width)..(nextVertex * work.Width), row..nextRow, places);
            (vertex, row) = (nextVertex, nextRow);
        }

        var edges = new EdgeList([.. sources], [.. targets], [.. capacities], sources.Count);
        return (new WholeRegression(Design.Join(designs), edges, work.Settings.Model.Sparsity, work.IsSeparable), shares);
    }

    /// <summary>Sends the other blocks their answers, and returns this one's.</summary>
    private byte[] Solve(double[] sizes, double[] pooled, CancellationToken hurry)
    {
        var (problem, system, shares) = _whole!;
        double tolerance = work.Settings.Options.Tolerance;
        var point = PrimalDualNewton.Solve(problem, sizes, system, pooled, tolerance, work.Team, hurry);
        double[] fit = point is null ? [] : problem.Snap(point, 0.3 * tolerance);
        for (int block = 1; block < shares.Length; block++)
            work.Peers.Link.Send(block, Answer(shares[block], fit, point));
        return Answer(shares[0], fit, point);
    }

    private byte[] Answer(Share share, double[] fit, InteriorFit? point) => Messages.Of(answer =>
    {
        answer.Put(point is not null);
        if (point is null)
            return;
        int width = work.Width;
        double[] flow = new double[share.Edges.Length * width];
        foreach (var (e, (edge, sign)) in share.Edges.Index().Where(place => place.Item.Sign != 0))
            Dense.Add(flow.AsSpan(e * width, width), sign, point.Flow.AsSpan(edge * width));
        answer.PutArray<double>(fit.AsSpan(share.Values));
        answer.PutArray<double>(point.Values.AsSpan(share.Values));
        answer.PutArray<double>(flow);
        answer.PutArray<double>(point.Duals.Slopes.AsSpan(share.Rows));
        answer.PutArray<double>(point.Duals.Signs.Length > 0 ? point.Duals.Signs.AsSpan(share.Values) : []);
    });

    /// <summary>A block's place in the whole problem. The sign of an edge is 0 if it has no capacity, and so no place.</summary>
    private sealed record Share(Range Values, Range Rows, (int Edge, int Sign)[] Edges);

    private sealed record Whole(WholeRegression Problem, BlockCholesky System, Share[] Shares)
    {
        /// <summary>
        /// The iterations that cost as much as 25 of Newton's steps, by rough counts of nanoseconds, so that the choice is the same on
        /// every machine. A solve of a fifth of a second is not put off.
        /// </summary>
        public double Due
        {
            get
            {
                double width = Problem.Width, terms = (double)Problem.VertexCount + Problem.Edges.Count;
                double rows = Problem.Design.Weights.Length;
                double solve = 25 * ((0.3 * System.Work) + (15 * System.Entries) + ((terms + rows) * width * (60 + (5 * width))));
                return solve < 2e8 ? 0 : solve / ((terms + (Problem.Design.Loss is LeastSquares ? 0 : 3 * rows)) * (30 + (6 * width)));
            }
        }
    }
}
