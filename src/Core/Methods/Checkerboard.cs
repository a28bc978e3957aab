using DistributedGfl.Admm;
using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Losses;

namespace DistributedGfl.Methods;

/// <summary>
/// Algorithm 2 of Baumgärtner, Herzog, Schmidt and Weiß, on any graph. Vertices of one colour share no edge, and are minimised
/// together by multi-thresholding. When that stagnates, a step of steepest descent restarts it. Such steps would close the gap
/// between two plateaus ever more slowly, so each is followed by multi-thresholding whole plateaus.
/// </summary>
internal sealed class Checkerboard : WholeGraphIteration
{
    private const int MostSweeps = 8, PlateauSweeps = 4, MostHalvings = 60, Batch = 512;

    private readonly Survey _survey;
    private readonly KnotList[] _knots;
    private readonly int[] _firstOfColour, _byColour, _self;
    private int _sweeps;

    public Checkerboard(Workspace work, Scaling scaling, IterationState? state)
        : base(work, scaling, state)
    {
        (_survey, _knots) = (scaling.Survey, [.. Enumerable.Range(0, work.Team.Size).Select(_ => new KnotList())]);
        _self = [.. Enumerable.Range(0, work.VertexCount)];
        int[] colours = Colour();
        (_firstOfColour, _byColour) = Groups.Of(colours, colours.Max() + 1, work.Team);
    }

    /// <summary>The subgradient of least norm comes with a flow, and that is the dual point.</summary>
    public override void PublishFlow() => SteepestDescent.Find(Work, X, Slopes);

    protected override void Step()
    {
        bool moved = false;
        for (int colour = 0; colour + 1 < _firstOfColour.Length; colour++)
        {
            var (first, last) = (_firstOfColour[colour], _firstOfColour[colour + 1]);
            Work.Team.Each((last - first + Batch - 1) / Batch, (batch, worker) =>
            {
                for (int at = first + (batch * Batch), end = Math.Min(last, at + Batch); at < end; at++)
                {
                    if (Minimise(_byColour.AsSpan(at, 1), _self, _knots[worker]) > 1e-6 * _survey.Spread)
                        moved = true;
                }
            });
        }

        if (moved && ++_sweeps < MostSweeps)
            return;
        _sweeps = 0;
        Descend(SteepestDescent.Find(Work, X, Slopes));
        for (int sweep = 0; sweep < PlateauSweeps; sweep++)
            SweepPlateaus();
    }

    private (double Below, double Above) Slopes(int v)
    {
        var (mass, centre) = Quadratic(v);
        return Work.Loss.Terms?.Slopes(v, X[v]) ?? (mass * (X[v] - centre), mass * (X[v] - centre));
    }

    /// <summary>Halves the step from 1/2, in the unit of the vertices' weights, until the objective falls.</summary>
    private void Descend(double[] direction)
    {
        if (!direction.AsSpan().ContainsAnyExcept(0.0))
            return;
        double[] start = [.. X];
        double before = Work.Loss.Certify(Work, _survey, Work.Loss.Present(_survey, X)).Objective;
        for (int halvings = 1; halvings <= MostHalvings; halvings++)
        {
            Structured.Vectors.Combine(X, 1, start, Math.ScaleB(1, -halvings), direction);
            if (Work.Loss.Certify(Work, _survey, Work.Loss.Present(_survey, X)).Objective < before)
                return;
        }

        start.CopyTo(X, 0);
    }

    private void SweepPlateaus()
    {
        int[] plateau = new int[X.Length];
        var sets = new DisjointSets(plateau);
        for (int e = 0; e < Work.Edges.Count; e++)
        {
            if (X[Work.Edges.Sources[e]] == X[Work.Edges.Targets[e]] && Work.InnerCapacity(e) > 0)
                sets.Join(Work.Edges.Sources[e], Work.Edges.Targets[e]);
        }

        var (first, members) = Groups.Of(plateau, sets.Number(), Work.Team);
        for (int set = 0; set + 1 < first.Length; set++)
            Minimise(members.AsSpan(first[set]..first[set + 1]), plateau, _knots[0]);
    }

    /// <summary>Gives a set of equal vertices their best common value with all others held, and returns how far they moved.</summary>
    private double Minimise(ReadOnlySpan<int> members, int[] setOf, KnotList knots)
    {
        var incidence = Work.Incidence;
        double level = X[members[0]], mass = 0, pull = 0;
        knots.Knots.Clear();
        foreach (int v in members)
        {
            var (own, centre) = Quadratic(v);
            (mass, pull) = (mass + own, pull + (own * (centre - level)));
            foreach (var knot in Work.Loss.Terms is { } terms ? terms[v] : default)
                knots.AddAbsolute(knot.At, (knot.After - knot.Before) / 2);
            for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
                AddNeighbour(v, Work.Edges.Targets[e], e);
            foreach (int e in incidence.Into(v))
                AddNeighbour(v, Work.Edges.Sources[e], e);
        }

        // Without a quadratic part the minimum is a weighted median, and a trace of curvature picks the one nearest the present value.
        knots.Close();
        mass = mass > 0 ? mass : 1e-9 * _survey.MeanMass;
        double best = Terms.Prox(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(knots.Knots), mass, level + (pull / mass));
        foreach (int v in members)
            X[v] = best;
        return Math.Abs(best - level);

        void AddNeighbour(int v, int neighbour, int e)
        {
            if (setOf[neighbour] != setOf[v])
                knots.AddAbsolute(X[neighbour], Work.InnerCapacity(e));
        }
    }

    /// <summary>Each vertex takes the first colour that no earlier neighbour has, which on a grid is the checkerboard.</summary>
    private int[] Colour()
    {
        var (incidence, edges) = (Work.Incidence, Work.Edges);
        int[] colours = new int[X.Length], takenAt = new int[X.Length + 1];
        Array.Fill(colours, X.Length);
        for (int v = 0; v < colours.Length; v++)
        {
            for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
                takenAt[colours[edges.Targets[e]]] = v + 1;
            foreach (int e in incidence.Into(v))
                takenAt[colours[edges.Sources[e]]] = v + 1;
            colours[v] = takenAt.AsSpan().IndexOfAnyExcept(v + 1);
        }

        return colours;
    }
}
