using DistributedGfl.Admm;
using DistributedGfl.Blocks;

namespace DistributedGfl.Methods;

/// <summary>
/// The ADMM of Tansey and Scott: each stop of a trail has a copy of its vertex's value, and the trails are solved exactly. Under the
/// squared loss, paths that share no vertex can join the loss in the first step, as Yu, Yang and Zhang propose in their section 3.2.
/// </summary>
internal sealed class TrailAdmm : WholeGraphIteration
{
    /// <summary>Exact trails carry a change much further than single edges, and so want a smaller rho than the schedule's.</summary>
    private const double Share = 0.5;

    private readonly Scaling _scaling;
    private readonly TrailSolver _trails;
    private readonly TrailSolver? _paths;
    private readonly double[] _shares, _curvatures, _pulls;

    public TrailAdmm(Workspace work, Scaling scaling, IterationState? state)
        : base(work, scaling, state)
    {
        var (options, all) = (work.Settings.Options, Enumerable.Range(0, work.Edges.Count));
        bool[]? inPath = work.Loss.IsPlain && (options.DisjointPaths ?? options.Rho is null)
            ? TrailCover.DisjointPaths(X.Length, work.Edges)
            : null;
        _paths = inPath is null ? null : new TrailSolver(work, TrailCover.Of(X.Length, work.Edges, all.Where(e => inPath[e])));
        (_scaling, _trails) = (scaling, new TrailSolver(work, TrailCover.Of(X.Length, work.Edges, all.Where(e => inPath?[e] != true))));
        (_curvatures, _pulls) = (new double[X.Length], new double[X.Length]);
        int[] stops = new int[X.Length];
        Array.ForEach(_trails.Vertices, v => stops[v]++);
        _shares = Array.ConvertAll(
            _trails.Vertices, v => scaling.Survey.MeanMass * (options.Rho is null ? Share * scaling.Mass(v) / stops[v] : 1));
        Array.ConvertAll(_trails.Vertices, v => X[v]).CopyTo(_trails.Fit, 0);
    }

    public override void PublishFlow()
    {
        _trails.PublishFlow();
        _paths?.PublishFlow();
    }

    /// <summary>The multiplier of a copy is the flow that leaves its stop, so the flows and the copies are the whole state.</summary>
    protected override void Step()
    {
        double rho = _scaling.Schedule.At(Count);
        int[] vertices = _trails.Vertices;
        for (int v = 0; v < X.Length; v++)
        {
            var (mass, centre) = Quadratic(v);
            (_curvatures[v], _pulls[v]) = (mass, mass * (centre - X[v]));
        }

        for (int stop = 0; stop < vertices.Length; stop++)
        {
            double weight = _trails.Weights[stop] = rho * _shares[stop], multiplier = _trails.Outflow(stop);
            _curvatures[vertices[stop]] += weight;
            _pulls[vertices[stop]] += (weight * (_trails.Fit[stop] - X[vertices[stop]])) - multiplier;
            _trails.Targets[stop] = multiplier / weight;
        }

        StepVertices();
        for (int stop = 0; stop < vertices.Length; stop++)
            _trails.Targets[stop] += X[vertices[stop]];
        _trails.Solve();
    }

    private void StepVertices()
    {
        for (int v = 0; v < X.Length; v++)
        {
            double curvature = _curvatures[v] > 0 ? _curvatures[v] : 1e-9 * _scaling.Survey.MeanMass;
            double target = X[v] + (_pulls[v] / curvature);
            X[v] = Work.Loss.Terms?.Prox(v, curvature, target) ?? target;
        }

        if (_paths is null)
            return;
        for (int stop = 0; stop < _paths.Vertices.Length; stop++)
            (_paths.Targets[stop], _paths.Weights[stop]) = (X[_paths.Vertices[stop]], _curvatures[_paths.Vertices[stop]]);
        _paths.Solve();
        for (int stop = 0; stop < _paths.Vertices.Length; stop++)
            X[_paths.Vertices[stop]] = _paths.Fit[stop];
    }
}
