using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Kernels;
using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>
/// Algorithm 1 of Yu, Yang and Zhang with one dual for each edge. The network lasso is the case of an empty matching.
/// </summary>
internal sealed unsafe class Iteration<T, TLanes> : Iteration
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly Workspace _work;
    private readonly Scaling _scaling;
    private readonly IEdgeLayout<T> _layout;
    private readonly BorderEdges<T, TLanes> _border;
    private readonly MatchedPairs<T, TLanes>? _pairs;
    private readonly Planes<T> _x, _y, _outflow, _previous, _stiffness;
    private readonly Planes<T>? _give;
    private readonly Coefficients<T>[] _masses;
    private readonly IRemainderStep<T>? _remainder;
    private readonly Action<int, int>[] _stages;
    private readonly Wavefront _wavefront;
    private readonly int _units, _length;
    private int _goal;

    public Iteration(Workspace work, Scaling scaling, IterationState? state)
    {
        (_work, _scaling) = (work, scaling);
        var block = work.Block;
        int count = block.VertexCount, width = work.Width;
        bool resume = state is not null;
        _layout = block.Matching.Length == 0 && Bands.Of(count, block.Edges, work.Team) is { } offsets
            ? new StencilLayout<T, TLanes>(work, scaling, offsets, resume)
            : new SlicedLayout<T, TLanes>(work, scaling, resume);
        _border = new BorderEdges<T, TLanes>(work, scaling, _layout, resume);
        var arena = work.Arena;
        (_x, _stiffness) = (new Planes<T>(count, width, _layout.Margin, arena), new Planes<T>(count, arena: arena));
        (_y, _outflow, _previous) = (ForEachValue(), ForEachValue(), ForEachValue());
        _masses = new Coefficients<T>[width];
        for (int k = 0; k < width; k++)
        {
            _masses[k] = work.Loss.Terms is { } own ? Coefficients<T>.Of(own.Masses.AsSpan().ContainsAnyExcept(0), count, default, arena)
                : work.Loss.Proximal is not null ? Coefficients<T>.Of(false, count, default, arena)
                : k == 0 ? Coefficients<T>.Of(!scaling.Survey.EvenMass, count, Real.As<T>(1), arena) : _masses[0];
        }

        _pairs = block.Matching.Length == 0 ? null : new MatchedPairs<T, TLanes>(work, scaling, _layout, _masses[0], _stiffness);
        (_units, _length) = (Team.Units(count), (int)Planes.Padded(count));
        for (int at = count; at < _length; at++)
            _stiffness[0][at] = Real.As<T>(1);
        work.Team.Ranges(count, (begin, end) => Load(begin, end, state));
        _remainder = work.Loss switch
        {
            { Terms: { First: not null } terms } =>
                KnotStep<T, TLanes>.For(work, scaling, _layout, terms) ?? (IRemainderStep<T>)new ScalarStep<T>(work, scaling, _layout),
            { Proximal: not null } => new ScalarStep<T>(work, scaling, _layout),
            _ => null,
        };
        _give = _remainder is null ? null : ForEachValue();
        _stages = _pairs is null ? [StepVertices, StepDuals] : [StepVertices, StepPairs, StepDuals];
        _wavefront = new Wavefront(
            _border.TouchedUnits(), Math.Max(_layout.Reach, _pairs?.Reach ?? 0), _stages.Length, work.Team, RunStage);

        // A dual step with a rho of zero only sums the duals that were loaded.
        Count = state?.Count ?? 0;
        if (resume)
            work.Team.Each(_units, (unit, _) => _layout.StepDuals(unit * Team.Grain, End(unit), _x, _outflow, default));

        Planes<T> ForEachValue() => new(count, width, arena: arena);
    }

    public override int Cost =>
        (_layout is StencilLayout<T, TLanes> ? 1 : 4) + _remainder switch { null => 0, ScalarStep<T> => 20, _ => 2 };

    public override void Advance(int iterations)
    {
        var border = _work.Block.Border.Count > 0 ? _border : null;
        for (_goal = Count + iterations; Count < _goal;)
        {
            int depth = Math.Min(_goal - Count, _wavefront.Depth);
            _wavefront.RunAhead(depth * _stages.Length);
            for (int ahead = 0, stage = 0; ahead < depth; ahead++)
            {
                for (int primal = 1; primal < _stages.Length; primal++)
                    _wavefront.Complete(stage++);
                border?.Send(_x);
                _wavefront.Complete(stage++);
                border?.StepDuals(Rho(ahead));
            }

            Count += depth;
        }
    }

    public override void PublishFlow()
    {
        _work.Team.Ranges(_work.VertexCount, _layout.Publish);
        _pairs?.Publish(_layout);
        _border.Publish();
    }

    public override void ReadValues(double[] values) => Read(_x, _scaling.Survey.Spread, _scaling.Survey.Centre, values);

    public override IterationState Save()
    {
        PublishFlow();
        double[] values = new double[_work.Values.Length], previous = new double[values.Length];
        ReadValues(values);
        Read(_previous, _scaling.FlowUnit, new double[_work.Width], previous);
        return new IterationState(Count, values, previous, _scaling.Schedule.Ceiling);
    }

    private int End(int unit) => Math.Min(_length, (unit + 1) * Team.Grain);

    private T Rho(int ahead) => Real.As<T>(_scaling.Schedule.At(Count + ahead + 1));

    /// <summary>Stages count on from the present iteration into later ones.</summary>
    private void RunStage(int stage, int unit) => _stages[stage % _stages.Length](unit, stage / _stages.Length);

    private void StepVertices(int unit, int ahead)
    {
        T rho = Rho(ahead);
        int begin = unit * Team.Grain, end = End(unit);
        var stencil = _layout is StencilLayout<T, TLanes> { HasFewBands: true } few && !_border.Touches(unit) ? few : null;
        if (stencil is null)
        {
            _layout.SumDuals(begin, end, _outflow);
            if (_border.Touches(unit))
                _border.SumDuals(unit, _outflow);
        }

        var result = _pairs?.Target ?? _x;
        for (int k = 0; k < _work.Width; k++)
        {
            var outflow = stencil?.Outflow(k) ?? new Outflow<T>(_outflow[k]);
            VertexStep<T, TLanes>.Squared(result[k], _x[k], _y[k], outflow, _previous[k], _masses[k], _stiffness[0], begin, end, rho);
            if (_give is not null)
                VertexStep<T, TLanes>.Give(_give[k], _masses[k], _stiffness[0], begin, end, rho);
        }

        _remainder?.Apply(begin, end, _x, _give!, _work.Width);
    }

    private void StepPairs(int unit, int ahead) => _pairs!.Step(unit * Team.Grain, End(unit), _x, Rho(ahead), Count + ahead + 1 == _goal);

    private void StepDuals(int unit, int ahead) => _layout.StepDuals(unit * Team.Grain, End(unit), _x, _outflow, Rho(ahead));

    [MethodImpl(Hot.Loop)]
    private void Load(int begin, int end, IterationState? state)
    {
        int width = _work.Width;
        double[] values = _work.Values, centre = _scaling.Survey.Centre;
        double perValue = 1 / _scaling.Survey.Spread;
        var terms = _work.Loss.Terms;
        bool fromZero = _work.Settings.Options.Rho is not null;

        // The method still converges with anything over 3/4 of the plain algorithm's proximal term, and sooner.
        double relief = fromZero ? 1 : 0.76;
        for (int v = begin; v < end; v++)
        {
            int at = _layout.Position(v);
            _stiffness[0][at] = Real.As<T>(relief * _scaling.Stiffness(v));
            for (int k = 0, i = v * width; k < width; k++, i++)
            {
                if (_masses[k].Varies)
                    *_masses[k][at] = Real.As<T>(terms is null ? _scaling.Mass(v) : terms.Masses[i] / _scaling.Survey.MeanMass);
                _y[k][at] = Real.As<T>((values[i] - centre[k]) * perValue);
                _x[k][at] = Real.As<T>(((state?.Values[i] ?? (fromZero ? 0 : values[i])) - centre[k]) * perValue);
                if (state is not null)
                    _previous[k][at] = Real.As<T>((state.PreviousOutflow?[i] ?? _work.Outflow(v, k, width)) / _scaling.FlowUnit);
            }
        }
    }

    private void Read(Planes<T> planes, double unit, double[] origin, double[] values) =>
        _work.Team.Ranges(_work.VertexCount, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            for (int v = begin; v < end; v++)
            {
                for (int k = 0, at = _layout.Position(v); k < origin.Length; k++)
                    values[(v * origin.Length) + k] = origin[k] + (unit * Real.Widen(planes[k][at]));
            }
        });
}
