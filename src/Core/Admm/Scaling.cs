using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;
using DistributedGfl.Methods;

namespace DistributedGfl.Admm;

/// <summary>
/// The problem as the iteration sees it: values centred and divided by their spread, vertex weights divided by their mean, and a
/// step for each edge. This is what makes the iterates independent of the data's units, and single precision usable.
/// </summary>
internal sealed class Scaling
{
    /// <summary>
    /// The share of a typical mass that a light vertex counts for in its edges' steps. By its own mass it would hold up all the flow that
    /// has to pass through it.
    /// </summary>
    private const double LeastMass = 0.7;

    /// <summary>Nor does it count for more than this times the capacity of its edges, which is all that can pass through it.</summary>
    private const double MassPerPull = 3;

    private readonly Workspace _work;
    private readonly double _perFlow, _evenStep;
    private readonly bool _plainLoss;
    private readonly float[]? _steps;
    private readonly GershgorinSteps? _linearized;

    public Scaling(Workspace work, Survey survey)
    {
        (_work, _plainLoss) = (work, work.Loss.IsPlain);
        Survey = survey;
        Schedule = new RhoSchedule(work.Settings, survey);
        FlowUnit = survey.FlowUnit;
        _perFlow = 1 / FlowUnit;
        var block = work.Block;
        if (block.Matching.Length > 0)
        {
            PairEdge = new int[block.VertexCount];
            Array.Fill(PairEdge, -1);
            foreach (int e in block.Matching)
                PairEdge[block.Edges.Sources[e]] = PairEdge[block.Edges.Targets[e]] = e;
        }

        // One step serves all edges in the plain algorithm, and where vertices are much alike.
        double meanDegree = 2.0 * work.Settings.EdgeCount / work.Settings.VertexCount;
        bool plain = work.Settings.Options.Rho is not null;
        _evenStep = plain ? 1 : 1 / Math.Max(1, meanDegree - (work.Settings.Method == SolveMethod.Matching ? 0.9 : 0));
        _linearized = work.Settings.Method == SolveMethod.Linearized ? new GershgorinSteps(work) : null;
        if (!plain && _linearized is null && (!survey.EvenMass || HasHubs(4 * Math.Max(1, meanDegree))))
            _steps = OwnSteps();
    }

    public Survey Survey { get; }

    public RhoSchedule Schedule { get; }

    public double FlowUnit { get; }

    /// <summary>The matched edge at each vertex or -1, if the block has a matching.</summary>
    public int[]? PairEdge { get; }

    /// <summary>Whether some vertices are so light beside their steps that a growing rho would freeze them.</summary>
    public bool IsNearlyFlat { get; private set; }

    public bool StepsVary => _steps is not null || _linearized is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mass(int v) => double.MaxNative((_work.Weights?[v] ?? 1) / Survey.MeanMass, 1e-30);

    /// <summary>The edges at v that the dual step handles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Degree(int v) => _work.Incidence.Degree(v) - (PairEdge?[v] >= 0 ? 1 : 0);

    /// <summary>An edge's factor on rho.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Step(int e) => _steps?[e] ?? _linearized?.Step(e) ?? _evenStep;

    /// <summary>The sum of the steps of those edges. A vertex without any gets a little, if its loss may be flat.</summary>
    [MethodImpl(Hot.Loop)]
    public double Stiffness(int v)
    {
        if (_linearized is not null)
            return _linearized.Stiffness;
        if (!_plainLoss && Degree(v) == 0)
            return Mass(v) / 16;
        if (!StepsVary)
            return _evenStep * Degree(v);
        var incidence = _work.Incidence;
        int pair = PairEdge?[v] ?? -1;
        double sum = 0;
        for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
            sum += e == pair ? 0 : Step(e);
        foreach (int e in incidence.Into(v))
            sum += e == pair ? 0 : Step(e);
        return sum;
    }

    /// <summary>Slots for edges, with whatever is the same for all of them filled in.</summary>
    public EdgeSlots<T> NewSlots<T>(long length, bool capacitiesVary, int margin = 0)
        where T : unmanaged, IFloatingPointIeee754<T> => new(
            new Planes<T>(length, _work.Width, margin, _work.Arena),
            Coefficients<T>.Of(capacitiesVary, length, Capacity<T>(_work.Settings.Lambda), _work.Arena),
            Coefficients<T>.Of(StepsVary, length, Real.As<T>(_evenStep), _work.Arena),
            _work.Width,
            _work.IsSeparable);

    /// <summary>Puts edge e in a slot, with its present flow times <paramref name="direction"/> as its dual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Fill<T>(EdgeSlots<T> slots, nint slot, int e, int direction)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (slots.Capacity.Varies)
            *slots.Capacity[slot] = Capacity<T>(_work.Capacity(e));
        if (slots.Step.Varies)
            *slots.Step[slot] = Real.As<T>(Step(e));
        for (int k = 0; direction != 0 && k < slots.Width; k++)
            slots.Dual[k][slot] = Real.As<T>(direction * _perFlow * _work.Flow[(e * slots.Width) + k]);
    }

    /// <summary>
    /// Makes the dual in a slot the flow of edge e. One within rounding of its bound is put exactly on it: otherwise single
    /// precision would leave it either infeasible or far from complementary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Publish<T>(EdgeSlots<T> slots, nint slot, int e, double capacity)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double nearlyFull = capacity * (typeof(T) == typeof(float) ? 1 - 1e-6 : 1 - 1e-14);
        int width = slots.Width;
        if (slots.Separable)
        {
            // Whether an edge is full is too random for a branch.
            for (int k = 0; k < width; k++)
            {
                double flow = Real.Widen(slots.Dual[k][slot]) * FlowUnit;
                var inside = Vector128.LessThan(Vector128.CreateScalarUnsafe(Math.Abs(flow)), Vector128.CreateScalarUnsafe(nearlyFull));
                _work.Joined[e] = inside.AsInt64().ToScalar() != 0;
                _work.Flow[(e * width) + k] = Vector128.ConditionalSelect(
                    inside, Vector128.CreateScalarUnsafe(flow), Vector128.CreateScalarUnsafe(Math.CopySign(capacity, flow))).ToScalar();
            }

            return;
        }

        double square = 0;
        for (int k = 0; k < width; k++)
            square += Real.Widen(slots.Dual[k][slot]) * Real.Widen(slots.Dual[k][slot]);
        double length = Math.Sqrt(square);
        double factor = (_work.Joined[e] = length * FlowUnit < nearlyFull) ? FlowUnit : length > 0 ? capacity / length : 0;
        for (int k = 0; k < width; k++)
            _work.Flow[(e * width) + k] = Real.Widen(slots.Dual[k][slot]) * factor;
    }

    /// <summary>The mean mass, with none counted as more than the plain mean, so that a few huge ones do not set it.</summary>
    private double TypicalMass()
    {
        double total = 0;
        foreach (double part in _work.Team.Map(_work.VertexCount, Sum))
            total += part;
        return _work.Peers.Combine([total], []).Sums[0] / _work.Settings.VertexCount;

        [MethodImpl(Hot.Loop)]
        double Sum(int begin, int end)
        {
            double sum = 0;
            for (int v = begin; v < end; v++)
                sum += double.MinNative(Mass(v), 1);
            return sum;
        }
    }

    /// <summary>For each edge the harmonic mean of what its ends can bear, so that stiffness is at most twice the mass counted.</summary>
    private float[] OwnSteps()
    {
        var (edges, border) = (_work.Edges, _work.Block.Border);
        double least = LeastMass * TypicalMass();
        double[] load = _work.Arena.Take<double>(_work.VertexCount);
        float[] steps = _work.Arena.Take<float>(_work.Block.EdgeCount);
        double light = 0;
        foreach (int count in _work.Team.Map(load.Length, Load))
            light += count;
        IsNearlyFlat = _work.Peers.Combine([light], []).Sums[0] > 0;
        double[] halo = _work.Peers.Halo<double>(load, 1);
        _work.Team.Ranges(steps.Length, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (int e = begin, c = e - edges.Count; e < end; e++, c++)
            {
                double sum = c < 0 ? load[edges.Sources[e]] + load[edges.Targets[e]] : load[border.Vertices[c]] + halo[c];
                steps[e] = (float)double.MaxNative(2 / sum, 1e-37);
            }
        });
        return steps;

        [MethodImpl(Hot.Loop)]
        int Load(int begin, int end)
        {
            int count = 0;
            for (int v = begin; v < end; v++)
            {
                double mass = Mass(v), counted = mass < least ? Math.Clamp(MassPerPull * _work.Pull(v) * _perFlow, mass, least) : mass;
                (load[v], count) = (Degree(v) / counted, count + (counted > 4 * mass ? 1 : 0));
            }

            return count;
        }
    }

    private bool HasHubs(double degree)
    {
        bool any = _work.Team.Any(_work.VertexCount, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            int most = 0;
            for (int v = begin; v < end; v++)
                most = Math.Max(most, _work.Incidence.Degree(v));
            return most > degree;
        });
        return _work.Peers.Combine([any ? 1 : 0], []).Sums[0] > 0;
    }

    /// <summary>No scaled flow comes near the upper limit, and its square still fits a float.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Capacity<T>(double capacity)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Real.As<T>(double.MinNative(capacity * _perFlow, typeof(T) == typeof(float) ? 1e17 : 1e150));
}
