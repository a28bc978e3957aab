using System.Numerics;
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
    private readonly Coefficients<T> _mass;
    private readonly Action<int, int> _stepVertices, _stepPairs, _stepDuals;
    private readonly int _units, _length;
    private readonly RhoSchedule _schedule;
    private T _rho;

    public Iteration(Workspace work, Scaling scaling, IterationState? state)
    {
        (_work, _scaling) = (work, scaling);
        var block = work.Block;
        int count = block.VertexCount, width = work.Width;
        bool resume = state is not null;
        _layout = block.Matching.Length == 0 && Bands.Of(count, block.Edges) is { } offsets
            ? new StencilLayout<T, TLanes>(work, scaling, offsets, resume)
            : new SlicedLayout<T, TLanes>(work, scaling, resume);
        _border = new BorderEdges<T, TLanes>(work, scaling, _layout, resume);
        _pairs = block.Matching.Length == 0 ? null : new MatchedPairs<T, TLanes>(work, scaling, _layout);
        (_x, _y) = (new Planes<T>(count, width, _layout.Margin), new Planes<T>(count, width));
        (_outflow, _previous, _stiffness) = (new Planes<T>(count, width), new Planes<T>(count, width), new Planes<T>(count));
        _mass = Coefficients<T>.Of(!scaling.Survey.EvenMass, count, T.One);
        (_units, _length) = (Team.Units(count), (int)Planes.Padded(count));
        for (int at = count; at < _length; at++)
            _stiffness[0][at] = T.One;
        work.Team.Ranges(count, (begin, end) => Load(begin, end, state));
        _schedule = new RhoSchedule(work.Settings, scaling.Survey);
        (_stepVertices, _stepPairs, _stepDuals) = (StepVertices, StepPairs, StepDuals);

        // A dual step with a rho of zero only sums the duals that were loaded.
        Count = state?.Count ?? 0;
        if (resume)
            work.Team.Each(_units, _stepDuals);
    }

    public override void Advance(int iterations)
    {
        var team = _work.Team;
        for (int done = 0; done < iterations; done++)
        {
            _rho = T.CreateTruncating(_schedule.At(++Count));
            team.Each(_units, _stepVertices);
            if (_pairs is not null)
                team.Each(_units, _stepPairs);
            _border.Send(_x);
            team.Each(_units, _stepDuals);
            _border.StepDuals(_rho);
        }
    }

    public override void PublishFlow()
    {
        _work.Team.Ranges(_work.Block.VertexCount, _layout.Publish);
        _pairs?.Publish(_layout);
        _border.Publish();
    }

    public override void ReadValues(double[] values) => Read(_x, _scaling.Survey.Spread, _scaling.Survey.Centre, values);

    public override IterationState Save()
    {
        PublishFlow();
        var state = new IterationState(Count, new double[_work.Block.Values.Length], new double[_work.Block.Values.Length]);
        ReadValues(state.Values);
        Read(_previous, _scaling.FlowUnit, new double[_work.Width], state.PreviousOutflow);
        return state;
    }

    private int End(int unit) => Math.Min(_length, (unit + 1) * Team.Grain);

    private void StepVertices(int unit, int worker)
    {
        int begin = unit * Team.Grain, end = End(unit);
        _layout.SumDuals(begin, end, _outflow);
        _border.SumDuals(unit, _outflow);
        var result = _pairs?.Target ?? _x;
        for (int k = 0; k < _work.Width; k++)
            VertexStep<T, TLanes>.Squared(result[k], _x[k], _y[k], _outflow[k], _previous[k], _mass, _stiffness[0], begin, end, _rho);
        if (_pairs is not null)
            VertexStep<T, TLanes>.Give(_pairs.Give[0], _mass, _stiffness[0], begin, end, _rho);
    }

    private void StepPairs(int unit, int worker) => _pairs!.Step(unit * Team.Grain, End(unit), _x);

    private void StepDuals(int unit, int worker) => _layout.StepDuals(unit * Team.Grain, End(unit), _x, _outflow, _rho);

    private void Load(int begin, int end, IterationState? state)
    {
        int width = _work.Width;
        double[] values = _work.Block.Values, centre = _scaling.Survey.Centre;
        double perValue = 1 / _scaling.Survey.Spread;
        bool fromZero = _work.Settings.Options.Rho is not null;
        for (int v = begin; v < end; v++)
        {
            int at = _layout.Position(v);
            _stiffness[0][at] = T.CreateTruncating(_scaling.Stiffness(v));
            if (_mass.Varies)
                *_mass[at] = T.CreateTruncating(_scaling.Mass(v));
            for (int k = 0, i = v * width; k < width; k++, i++)
            {
                _y[k][at] = T.CreateTruncating((values[i] - centre[k]) * perValue);
                _x[k][at] = T.CreateTruncating(((state?.Values[i] ?? (fromZero ? 0 : values[i])) - centre[k]) * perValue);
                if (state is not null)
                    _previous[k][at] = T.CreateTruncating(state.PreviousOutflow[i] / _scaling.FlowUnit);
            }
        }
    }

    private void Read(Planes<T> planes, double unit, double[] origin, double[] values) =>
        _work.Team.Ranges(_work.Block.VertexCount, (begin, end) =>
        {
            for (int v = begin; v < end; v++)
            {
                for (int k = 0, at = _layout.Position(v); k < origin.Length; k++)
                    values[(v * origin.Length) + k] = origin[k] + (unit * double.CreateTruncating(planes[k][at]));
            }
        });
}
