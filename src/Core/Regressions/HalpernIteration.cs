using System.Runtime.CompilerServices;
using DistributedGfl.Admm;
using DistributedGfl.Blocks;
using DistributedGfl.Threading;

namespace DistributedGfl.Regressions;

/// <summary>
/// The network lasso's step T in a <see cref="Frame"/>, under a restarted Halpern scheme: z = (k (2 T z - z) + anchor) / (k + 1).
/// Regressions on few rows are flat in most directions, like linear programs, and there T alone circles the optimum.
/// </summary>
internal sealed class HalpernIteration : Iteration
{
    /// <summary>Edges are stepped into scratch memory this many at a time, and then reflected in one vector loop.</summary>
    private const int Run = 32;

    private readonly Workspace _work;
    private readonly BlockRegression _regression;
    private readonly Restarts _restarts;
    private readonly StepSizes _steps;
    private readonly Anchored _x, _u;
    private readonly double[] _reflected, _halo, _multipliers, _scratch, _squares;
    private readonly Action<int, int> _stepVertices, _stepEdges;
    private readonly int _width, _units;
    private Frame _frame;
    private DualBall _ball;
    private VertexRegressions _vertices;
    private double _anchorShare;
    private bool _records;

    public HalpernIteration(Workspace work, BlockRegression regression, Scaling scaling, IterationState? state)
    {
        (_work, _regression, _width, _units, Count) = (work, regression, work.Width, Team.Units(work.VertexCount), state?.Count ?? 0);
        (_frame, _vertices, _ball) = (regression.Frame, regression.Regressions, new DualBall(regression.Frame.Scales, work.IsSeparable));
        (_restarts, _steps) = (new Restarts(work.Peers), new StepSizes(work, scaling, _frame, state?.RhoCeiling));
        double[] values = state?.Values ?? work.Values;
        (_x, _u) = (new Anchored(values.Length), new Anchored(work.Flow.Length));
        (_reflected, _halo) = (new double[values.Length], new double[work.Block.Border.Count * _width]);
        _multipliers = new double[work.Block.EdgeCount];
        (_scratch, _squares) = (new double[work.Team.Size * ScratchSize], new double[_units]);
        for (int at = 0; at < work.Flow.Length; at += _width)
            _frame.SlopeIn(work.Flow.AsSpan(at, _width), _u.Stepped.AsSpan(at, _width));
        for (int at = 0; at < values.Length; at += _width)
            _frame.PointIn(values.AsSpan(at, _width), _x.Stepped.AsSpan(at, _width));
        (_stepVertices, _stepEdges) = (StepVertices, StepInnerEdges);
        _x.Restart(null);
        _u.Restart(null);
    }

    public override int Cost => 20;

    private int ScratchSize => ((Run + 3) * _width) + 16;

    public override void Advance(int iterations)
    {
        var border = _work.Block.Border;
        for (int end = Count + iterations; Count < end;)
        {
            _anchorShare = _restarts.NextAnchorShare();
            _records = ++Count == end || _restarts.WantsStep;
            _work.Team.Each(_units, _stepVertices);
            for (int c = 0; c < border.Count; c++)
                _reflected.AsSpan(border.Vertices[c] * _width, _width).CopyTo(_halo.AsSpan(c * _width));
            _work.Peers.Send<double>(_halo, _width);
            _work.Team.Each(_units, _stepEdges);
            _work.Peers.Receive<double>(_halo, _width);

            // Two blocks step each border edge.
            double square = 0.5 * StepEdges(_work.Edges.Count, _work.Block.EdgeCount, 0);
            if (_restarts.WantsStep && _restarts.Judge(square + _squares.Sum(), Count))
                Restart();
        }
    }

    /// <summary>A flow that was projected is put exactly at its capacity.</summary>
    public override void PublishFlow() => _work.Team.Ranges(_work.Block.EdgeCount, (begin, end) =>
    {
        for (int e = begin; e < end; e++)
        {
            var flow = _work.Flow.AsSpan(e * _width, _width);
            _frame.SlopeOut(_u.Stepped.AsSpan(e * _width, _width), flow);
            double capacity = _work.Capacity(e), nearlyFull = capacity * (1 - 1e-14), length = FlowRepair.Length(_work, e);
            bool room = _work.Joined[e] = _multipliers[e] == 0 && length < nearlyFull;
            for (int k = 0; k < _width && !room && length > 0; k++)
                flow[k] = !_work.IsSeparable ? flow[k] * (capacity / length)
                    : Math.Abs(flow[k]) < nearlyFull ? flow[k] : Math.CopySign(capacity, flow[k]);
        }
    });

    public override void ReadValues(double[] values) => _work.Team.Ranges(_work.VertexCount, (begin, end) =>
    {
        for (int at = begin * _width; at < end * _width; at += _width)
            _frame.PointOut(_x.Stepped.AsSpan(at, _width), values.AsSpan(at, _width));
    });

    public override IterationState Save()
    {
        PublishFlow();
        double[] values = new double[_reflected.Length];
        ReadValues(values);
        return new IterationState(Count, values, null, _steps.Rho);
    }

    private void Restart()
    {
        double[]? factors = _steps.Adapt(_x.Way(), _u.Way(), Count);
        if (factors is not null)
        {
            _frame = _frame.Rescaled(factors);
            (_vertices, _ball) = (new VertexRegressions(_work, _regression.Design, _frame), new DualBall(_frame.Scales, _work.IsSeparable));
        }

        _x.Restart(factors);
        _u.Restart(factors is null ? null : Array.ConvertAll(factors, factor => 1 / factor));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepVertices(int unit, int worker)
    {
        int width = _width;
        var (incidence, flows, stiffness) = (_work.Incidence, _u.Current, _steps.Stiffness);
        Span<double> point = _scratch.AsSpan(worker * ScratchSize, width);
        Span<double> scratch = _scratch.AsSpan((worker * ScratchSize) + width, 3 * width);
        double square = 0;
        for (int v = unit * Team.Grain, end = Math.Min(_work.VertexCount, v + Team.Grain); v < end; v++)
        {
            Span<double> x = _x.Current.AsSpan(v * width, width), reflected = _reflected.AsSpan(v * width, width);
            if (stiffness[v] == 0)
            {
                StepAlone(v, point, scratch);
                continue;
            }

            double curvature = _steps.Rho * stiffness[v], give = 1 / curvature;
            x.CopyTo(point);
            for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
                Dense.Add(point, -give, flows.AsSpan(e * width));
            for (int i = incidence.FirstIn[v]; i < incidence.FirstIn[v + 1]; i++)
                Dense.Add(point, give, flows.AsSpan(incidence.Entering[i] * width));
            _vertices.Step(v, curvature, point, _regression.Duals, scratch);
            square += _records ? curvature * _x.Record(v * width, point) : 0;
            for (int k = 0; k < point.Length; k++)
                reflected[k] = point[k] + (point[k] - x[k]);
            _x.Reflect(v * width, point, _anchorShare);
        }

        _squares[unit] = square;
    }

    /// <summary>A vertex without edges takes plain proximal steps in its loss's own frame, as long as its map can bear.</summary>
    private void StepAlone(int v, Span<double> point, Span<double> scratch)
    {
        var (own, scales) = (_regression.Regressions, _regression.Frame.Scales);
        var x = _x.Stepped.AsSpan(v * _width, _width);
        for (int k = 0; k < x.Length; k++)
            point[k] = x[k] * (scales[k] / _frame.Scales[k]);
        own.Step(v, _regression.Weights![v] * (own.IsExact(v) ? 1e-6 : 1e-2), point, _regression.Duals, scratch);
        for (int k = 0; k < x.Length; k++)
            x[k] = point[k] * (_frame.Scales[k] / scales[k]);
    }

    private void StepInnerEdges(int unit, int worker) => _squares[unit] += StepEdges(
        _work.Incidence.FirstOut[unit * Team.Grain],
        _work.Incidence.FirstOut[Math.Min(_work.VertexCount, (unit + 1) * Team.Grain)],
        worker);

    /// <summary>Returns the squared length of the step, if it is recorded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double StepEdges(int begin, int end, int worker)
    {
        int width = _width;
        var (sources, targets, _, inner) = _work.Edges;
        double square = 0;
        for (int first = begin; first < end; first += Run)
        {
            var flows = _scratch.AsSpan(worker * ScratchSize, Math.Min(Run, end - first) * width);
            for (int at = 0, e = first, c = e - inner; at < flows.Length; at += width, e++, c++)
            {
                var flow = flows.Slice(at, width);
                double step = _steps.Rho * _steps.Edges[e];
                Dense.AddDifference(
                    flow,
                    _u.Current.AsSpan(e * width),
                    step,
                    c < 0 ? _reflected.AsSpan(sources[e] * width) : _halo.AsSpan(c * width),
                    _reflected.AsSpan((c < 0 ? targets[e] : _work.Block.Border.Vertices[c]) * width));
                _ball.Project(flow, _work.Capacity(e), ref _multipliers[e]);
                square += _records && step > 0 ? _u.Record(e * width, flow) / step : 0;
            }

            _u.Reflect(first * width, flows, _anchorShare);
        }

        return square;
    }
}
